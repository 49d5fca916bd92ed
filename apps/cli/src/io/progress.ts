// A line on the terminal that says how far long work has come.
import { printable } from '../terminal.ts';
import type { Chunks, Input } from './input.ts';
import { tidyLater } from './interrupt.ts';

const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6).toLocaleString('en-US')} MB`;

export interface ProgressLine {
  /** Redraws the line if that is due. `describe` gets the milliseconds since the start. */
  update(describe: (milliseconds: number) => string): void;
  erase(): void;
}

const showsProgress = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';

/** Shows nothing for quick work, or where standard error is not a terminal. */
export function progressLine(): ProgressLine {
  const started = performance.now();
  let due = showsProgress() ? started + QUIET_MS : Infinity;
  let erase: (() => void) | undefined;
  return {
    update(describe) {
      const now = performance.now();
      if (now < due) return;
      due = now + REDRAW_MS;
      erase ??= tidyLater(() => process.stderr.write(CLEAR_LINE));
      // A line that wraps cannot be erased.
      const width = (process.stderr.columns || 80) - 1;
      process.stderr.write(CLEAR_LINE + printable(describe(now - started)).slice(0, width));
    },
    erase() {
      erase?.();
      erase = undefined;
    },
  };
}

export const amountRead = (done: number, size?: number): string =>
  size ? `${Math.min(100, Math.floor((100 * done) / size))}% of ${megabytes(size)}` : megabytes(done);

async function* reporting({ chunks, name, size }: Input): Chunks {
  const line = progressLine();
  let done = 0;
  try {
    for await (const chunk of chunks) {
      done += chunk.length;
      line.update((milliseconds) => `${amountRead(done, size)}, ${megabytes((1000 * done) / milliseconds)}/s  ${name}`);
      yield chunk;
    }
  } finally {
    line.erase();
  }
}

/** The input's chunks. Progress shows when standard error is a terminal that neither input nor output is using. */
export function withProgress(input: Input, output?: { readonly isTerminal: boolean }): Chunks {
  const shown = showsProgress() && !output?.isTerminal && !input.isTerminal;
  return shown ? reporting(input) : input.chunks;
}
