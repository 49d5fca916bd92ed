import { readBig } from '../../support/words.ts';

export const CYCLES = 32;
const DELTA = 0x9e3779b9;

/** Two words for each cycle, with the running sum already added. */
export function xteaSchedule(key: Uint8Array): Int32Array {
  const keys = new Int32Array(2 * CYCLES);
  for (let cycle = 0, sum = 0; cycle < CYCLES; cycle++) {
    keys[2 * cycle] = sum + readBig(key, 4 * (sum & 3));
    sum = (sum + DELTA) | 0;
    keys[2 * cycle + 1] = sum + readBig(key, 4 * ((sum >>> 11) & 3));
  }
  return keys;
}
