// A line on the terminal that says how far a long read has come.
import { printable } from '../terminal.ts';
import type { Chunks, Input } from './input.ts';
import { tidyLater } from './interrupt.ts';

const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6).toLocaleString('en-US')} MB`;

function describe({ name, size }: Input, done: number, milliseconds: number): string {
  const amount = size ? `${Math.min(100, Math.floor((100 * done) / size))}% of ${megabytes(size)}` : megabytes(done);
  return `${amount}, ${megabytes((1000 * done) / milliseconds)}/s  ${printable(name)}`;
}

async function* reporting(input: Input): Chunks {
  const started = performance.now();
  let due = started + QUIET_MS;
  let done = 0;
  let erase: (() => void) | undefined;
  try {
    for await (const chunk of input.chunks) {
      done += chunk.length;
      const now = performance.now();
      if (now >= due) {
        due = now + REDRAW_MS;
        erase ??= tidyLater(() => process.stderr.write(CLEAR_LINE));
        // A line that wraps cannot be erased.
        const width = (process.stderr.columns || 80) - 1;
        process.stderr.write(CLEAR_LINE + describe(input, done, now - started).slice(0, width));
      }
      yield chunk;
    }
  } finally {
    erase?.();
  }
}

/** The input's chunks. Progress shows when standard error is a terminal that neither input nor output is using. */
export function withProgress(input: Input, output?: { readonly isTerminal: boolean }): Chunks {
  const shown = process.stderr.isTTY && process.env.TERM !== 'dumb' && !output?.isTerminal && !input.isTerminal;
  return shown ? reporting(input) : input.chunks;
}
