// Long computations are written once, as generators that pause now and then, and run with or without yielding.
import { backend } from '#backend';

export type Steps<T> = Generator<void, T>;

/** How many rounds of a hash a generator does between pauses: well under a millisecond's worth. */
export const ROUNDS_PER_STEP = 64;
const SLICE_MS = 8;

let sliceEnd = 0;
let lastInLine: Promise<void> = Promise.resolve();

/**
 * Await this between short pieces of work: it lets timers, I/O and rendering run once the current time slice is spent.
 * All callers share one slice and take turns, so a hundred of them hold the event loop no longer than one.
 */
export function yieldIfDue(): Promise<void> | undefined {
  if (performance.now() < sliceEnd) return undefined;
  lastInLine = lastInLine.then(backend.nextTask).then(() => {
    sliceEnd = performance.now() + SLICE_MS;
  });
  return lastInLine;
}

export function runNow<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export async function runYielding<T>(steps: Steps<T>): Promise<T> {
  for (;;) {
    // Awaiting nothing would let every other caller pass the same check before any of them has worked.
    const turn = yieldIfDue();
    if (turn) await turn;
    const step = steps.next();
    if (step.done) return step.value;
  }
}
