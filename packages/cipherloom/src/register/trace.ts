// CIPHERLOOM_TRACE: one line on standard error for each weak algorithm and each place that uses it.
import { writeSync } from 'node:fs';
import type { Host, NodeFunction } from '../node-crypto/wrappers/wrap.ts';

/** Enough to get past Node's own frames, such as `promisify`. */
const FRAMES = 8;

function callerOf(wrapper: NodeFunction): string {
  const { stackTraceLimit } = Error;
  const holder = { stack: '' };
  Error.stackTraceLimit = FRAMES;
  Error.captureStackTrace(holder, wrapper);
  Error.stackTraceLimit = stackTraceLimit;
  const frames = `${holder.stack}`.split('\n').slice(1);
  return frames.find((frame) => /:\d+:\d+/.test(frame) && !/[( ]node:/.test(frame))?.trim() ?? 'at an unknown place';
}

export function createTrace(setting: string | undefined): Host['report'] {
  if (!setting || /^(0|false)$/i.test(setting)) return undefined;
  const printed = new Set<string>();
  return (algorithm, wrapper) => {
    const line = `cipherloom: ${algorithm} ${callerOf(wrapper)}\n`;
    if (printed.has(line)) return;
    printed.add(line);
    try {
      // A worker's `process.stderr` is asynchronous, and loses lines at exit.
      writeSync(2, line);
    } catch {
      // A full pipe must not fail the program's call.
      process.stderr.write(line);
    }
  };
}
