// Ways to write chunks to something that is already open.
import { CommandError } from '../errors.ts';
import { printable } from '../terminal.ts';
import type { Chunks } from './input.ts';

export type Source = Chunks | Iterable<Uint8Array>;

/** A terminal sees nothing until this much is known to be text. */
const TERMINAL_LOOKAHEAD = 1 << 16;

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
