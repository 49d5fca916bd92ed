// An open file, as a stream of chunks.
import { closeSync, fstatSync, open, read, type Stats } from 'node:fs';
import { promisify } from 'node:util';
import { badInput } from '../errors.ts';

/** A chunk is valid only until the next is asked for: copy what you keep. */
export type Chunks = AsyncIterable<Uint8Array>;

export interface Progress {
  readonly path: string;
  /** Bytes read so far. */
  readonly done: number;
  readonly size: number;
}

const READ_SIZE = 1 << 20;

const readInto = promisify(read);

/** A copy of a file that something else is still writing would be neither its old content nor its new. */
export function checkUnchanged(name: string, before: Stats, now?: Stats): void {
  if (now?.mtimeMs === before.mtimeMs && now.size === before.size && now.ino === before.ino) return;
  throw badInput(`${name} changed while it was being read`, 'Run this again when nothing else is writing to it.');
}

/**
 * Reads to the end, and closes any descriptor but standard input. Fails if a regular file changed meanwhile.
 * A chunk is valid only until the next is asked for.
 */
export async function* readChunks(fd: number, name: string, before: Stats = fstatSync(fd)): AsyncIterable<Uint8Array> {
  const length = Math.min(READ_SIZE, Math.max(before.size, 1 << 16));
  const buffers = [Buffer.allocUnsafeSlow(length), Buffer.allocUnsafeSlow(length)];
  const readNext = (): Promise<Buffer> => {
    const [buffer] = buffers.reverse();
    return readInto(fd, buffer, 0, length, null).then(
      ({ bytesRead }) => buffer.subarray(0, bytesRead),
      (error) => Promise.reject(Object.assign(error, { path: name })),
    );
  };
  let ahead: Promise<Buffer> | undefined;
  let settled: Promise<unknown> | undefined;
  try {
    for (let chunk = await readNext(); chunk.length > 0; chunk = await (ahead ?? readNext())) {
      // One buffer fills while the other is in use, but not from a pipe, where a read may never return.
      ahead = before.isFile() ? readNext() : undefined;
      settled = ahead?.catch(() => {});
      yield chunk;
    }
    if (before.isFile()) checkUnchanged(name, before, fstatSync(fd));
  } finally {
    await settled;
    if (fd !== 0) closeSync(fd);
  }
}

export interface Watching {
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the work, and removes any unfinished file at once. */
  readonly signal?: AbortSignal;
}

export async function* readFile(path: string, { onProgress, signal }: Watching = {}): Chunks {
  const fd = await promisify(open)(path, 'r');
  const stats = fstatSync(fd);
  let done = 0;
  for await (const chunk of readChunks(fd, path, stats)) {
    signal?.throwIfAborted();
    done += chunk.length;
    onProgress?.({ path, done, size: stats.size });
    yield chunk;
  }
}
