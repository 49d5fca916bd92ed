// A fixed-against-random timing test, after "Dude, is my code constant time?" (Reparaz, Balasch and Verbauwhede, 2017).
import { randomFillSync } from 'node:crypto';
import { welch } from './statistics.ts';

export interface Subject {
  /** The input of one class. That of the other is random bytes of the same length. */
  readonly fixed: Uint8Array;
  call(input: Uint8Array): unknown;
}

const BATCH = 1000;
const WARM_UP_BATCHES = 20;

/** Interrupts and garbage collection only ever add time, so the test also runs without the slowest calls. */
const KEPT_FRACTIONS = [0.5, 0.75, 0.9, 0.99];

interface Samples {
  readonly times: Float64Array;
  /** 1 for a random input, 0 for the fixed one. */
  readonly classes: Uint8Array;
}

function collect({ fixed, call }: Subject, count: number): Samples {
  const times = new Float64Array(count + WARM_UP_BATCHES * BATCH);
  const classes = randomFillSync(new Uint8Array(times.length)).map((byte) => byte & 1);
  // Both classes lie in one pool, which is filled before any timing, so that they are equally warm in the cache.
  const pool = new Uint8Array(BATCH * fixed.length);
  const inputs = Array.from({ length: BATCH }, (_, at) => pool.subarray(at * fixed.length, (at + 1) * fixed.length));
  const results = new Array(BATCH);
  for (let first = 0; first < times.length; first += BATCH) {
    randomFillSync(pool);
    // Going through `inputs` here would bring only one class's array objects into the cache, which the test can see.
    for (let at = 0; at < BATCH; at++) if (classes[first + at] === 0) pool.set(fixed, at * fixed.length);
    // Writing it all again evens out what the copies left in the cache.
    pool.set(pool.slice());
    for (let at = 0; at < BATCH; at++) {
      const input = inputs[at];
      const start = performance.now();
      results[at] = call(input);
      times[first + at] = performance.now() - start;
    }
  }
  return { times: times.subarray(-count), classes: classes.subarray(-count) };
}

/** The largest |t| between the two classes, over `count` calls in random order. `count` is a multiple of 1,000. */
export function largestT(subject: Subject, count: number): number {
  const { times, classes } = collect(subject, count);
  const sorted = times.toSorted();
  const statistics = KEPT_FRACTIONS.map((fraction) => {
    const limit = sorted[Math.floor(fraction * count)];
    const kept: number[][] = [[], []];
    for (let at = 0; at < count; at++) if (times[at] <= limit) kept[classes[at]].push(times[at]);
    return Math.abs(welch(kept[0], kept[1]));
  });
  return Math.max(...statistics);
}
