// Writes a stream of chunks to a file that is already open.
import { write } from 'node:fs';
import { promisify } from 'node:util';
import type { ByteSource } from '@cipherloom/formats';

const WRITE_SIZE = 1 << 20;

const writeSome = promisify(write);

/** A disk that fills up first takes part of a write, and only fails the next. */
async function writeAll(fd: number, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await writeSome(fd, bytes, at, bytes.length - at)).bytesWritten;
}

/** Fills one buffer while the other is being written. */
export async function writeChunks(fd: number, source: ByteSource): Promise<void> {
  let [filling, other] = [Buffer.allocUnsafeSlow(WRITE_SIZE), Buffer.allocUnsafeSlow(WRITE_SIZE)];
  let length = 0;
  let writing: Promise<void> | undefined;
  let settled: Promise<void> | undefined;
  try {
    for await (const chunk of source) {
      for (let at = 0; at < chunk.length; ) {
        const part = chunk.subarray(at, at + WRITE_SIZE - length);
        filling.set(part, length);
        length += part.length;
        at += part.length;
        if (length < WRITE_SIZE) break;
        await writing;
        writing = writeAll(fd, filling);
        settled = writing.catch(() => {});
        [filling, other, length] = [other, filling, 0];
      }
    }
    await writing;
    await writeAll(fd, filling.subarray(0, length));
  } finally {
    await settled;
  }
}
