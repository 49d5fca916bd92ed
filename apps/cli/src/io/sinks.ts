// Ways to write chunks to something that is already open.
import { write } from 'node:fs';
import { promisify } from 'node:util';
import { CommandError } from '../errors.ts';
import { printable } from '../terminal.ts';
import type { Chunks } from './input.ts';

export type Source = Chunks | Iterable<Uint8Array>;

const WRITE_SIZE = 1 << 20;

/** A terminal sees nothing until this much is known to be text. */
const TERMINAL_LOOKAHEAD = 1 << 16;

const writeSome = promisify(write);

/** A disk that fills up first takes part of a write, and only fails the next. */
async function writeAll(fd: number, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await writeSome(fd, bytes, at, bytes.length - at)).bytesWritten;
}

/** Fills one buffer while the other is being written. */
export async function writeToFile(fd: number, source: Source): Promise<void> {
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

const send = (stream: NodeJS.WritableStream, data: Uint8Array | string): Promise<void> =>
  new Promise((resolve, reject) => stream.write(data, (error) => (error ? reject(error) : resolve())));

export async function writeToPipe(stream: NodeJS.WritableStream, source: Source): Promise<void> {
  for await (const chunk of source) await send(stream, chunk);
}

export const binaryOnTerminal = (): CommandError =>
  new CommandError('The output is binary, and would garble the terminal', 'Write it to a file, or into a pipe.');

/** Shows UTF-8 text with its control characters escaped, and refuses anything else. */
export async function writeToTerminal(stream: NodeJS.WritableStream, source: Source): Promise<void> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const decode = (chunk?: Uint8Array): string => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw binaryOnTerminal();
    }
  };
  const show = (text: string) => send(stream, text.replaceAll('\r\n', '\n').replace(/[^\t\n]+/g, printable));
  let held = '';
  for await (const chunk of source) {
    if (held.length >= TERMINAL_LOOKAHEAD && !held.endsWith('\r') && chunk.length > 0) {
      await show(held);
      held = '';
    }
    held += decode(chunk);
  }
  held += decode();
  await show(held === '' || held.endsWith('\n') ? held : `${held}\n`);
}
