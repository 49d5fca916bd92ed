// Long computations are written once, as generators that pause now and then, and run with or without yielding.
import { yieldIfDue } from './turns.ts';

export type Steps<T> = Generator<void, T>;

/** How many rounds of a hash a generator does between pauses: well under a millisecond's worth. */
export const ROUNDS_PER_STEP = 64;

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
