// A file or a pipe, as a stream of chunks.
import { closeSync, fstatSync, open, read, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { aboutFile, CommandError, UsageError } from '../errors.ts';
import { releasing } from './release.ts';

/** A chunk is valid only until the next is asked for: copy what you keep. */
export type Chunks = AsyncIterable<Uint8Array>;

export interface Input {
  /** For messages. */
  readonly name: string;
  /** Known for a regular file. */
  readonly size?: number;
  readonly isTerminal: boolean;
  /** Can be read once. The file is closed at the end, or when the reader stops. */
  readonly chunks: Chunks;
}

const READ_SIZE = 1 << 20;
const SMALL_FILE_MIB = 1;

const readInto = promisify(read);

let standardInputTaken = false;

export const isStandardInput = (path?: string): path is '-' | '/dev/stdin' | undefined =>
  path === undefined || path === '-' || path === '/dev/stdin';

export const nameOfInput = (path?: string): string => (isStandardInput(path) ? 'standard input' : path);

/** The same under each name that a file has. */
export function inodeOf(path: string): string {
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

/** Fills one buffer while the other is in use, but only from a regular file: a read of a pipe may never return. */
async function* readChunks(fd: number, name: string, size?: number): Chunks {
  const length = Math.min(READ_SIZE, Math.max(size ?? 0, 1 << 16));
  const buffers = [Buffer.allocUnsafeSlow(length), Buffer.allocUnsafeSlow(length)];
  const readNext = (): Promise<Buffer> => {
    const [buffer] = buffers.reverse();
    const reading = readInto(fd, buffer, 0, length, null);
    return reading.then(({ bytesRead }) => buffer.subarray(0, bytesRead), aboutFile(name));
  };
  let ahead: Promise<Buffer> | undefined;
  let settled: Promise<unknown> | undefined;
  try {
    for (let chunk = await readNext(); chunk.length > 0; chunk = await (ahead ?? readNext())) {
      ahead = size === undefined ? undefined : readNext();
      settled = ahead?.catch(() => {});
      yield chunk;
    }
  } finally {
    await settled;
    if (fd !== 0) closeSync(fd);
  }
}

/** With `>> FILE` the reading would never end, and with `> FILE` the shell has already emptied it. */
function isStandardOutput(fd: number): boolean {
  const [input, output] = [fd, 1].map((each) => fstatSync(each, { bigint: true }));
  return input.isFile() && input.ino === output.ino && input.dev === output.dev;
}

/** Opens a file at once, so that a wrong name fails before any prompt. No path, or `-`, is standard input. */
export async function openInput(path?: string): Promise<Input> {
  const name = nameOfInput(path);
  if (isStandardInput(path)) {
    if (standardInputTaken) throw new UsageError('Standard input can supply only one thing: name a file for the other');
    standardInputTaken = true;
  }
  const fd = isStandardInput(path) ? 0 : await promisify(open)(path, 'r');
  const stats = fstatSync(fd);
  if (stats.isDirectory()) throw new CommandError(`${name}: is a folder, not a file`);
  if (isStandardOutput(fd)) {
    throw new CommandError(`${name} is also standard output`, 'To replace a file, use -o with --force.');
  }
  const size = stats.isFile() ? stats.size : undefined;
  const chunks = fd === 0 && size === undefined ? releasing(process.stdin) : readChunks(fd, name, size);
  return { name, size, isTerminal: isatty(fd), chunks };
}

/** Undefined as soon as there are more bytes than the limit. */
export async function collectUpTo(chunks: Chunks, limit: number): Promise<Buffer | undefined> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > limit) return undefined;
    parts.push(Buffer.from(chunk));
  }
  return Buffer.concat(parts);
}

/** The whole of a file that holds a password, a key or a recipe. */
export async function readSmallFile(path?: string): Promise<Buffer> {
  const { name, chunks } = await openInput(path);
  const content = await collectUpTo(chunks, SMALL_FILE_MIB << 20);
  if (content) return content;
  throw new CommandError(`${name} is over ${SMALL_FILE_MIB} MiB, too large for a password, key or recipe`);
}
