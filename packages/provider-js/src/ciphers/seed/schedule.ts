import { lookUp } from '../../support/lookup.ts';
import { readBig, rotateLeft } from '../../support/words.ts';
import { seedTable } from './tables.ts';

export const ROUNDS = 16;
const GOLDEN_RATIO = 0x9e3779b9;

/** Two words for each round, then the same with the rounds in reverse. */
export function seedSchedule(key: Uint8Array): Int32Array {
  const table = seedTable();
  const keys = new Int32Array(4 * ROUNDS);
  let [a, b, c, d] = [0, 4, 8, 12].map((at) => readBig(key, at));
  for (let round = 0; round < ROUNDS; round++) {
    const constant = rotateLeft(GOLDEN_RATIO, round);
    keys[2 * round] = lookUp(table, (a + c - constant) | 0);
    keys[2 * round + 1] = lookUp(table, (b - d + constant) | 0);
    if (round % 2 === 0) [a, b] = [(a >>> 8) | (b << 24), (b >>> 8) | (a << 24)];
    else [c, d] = [(c << 8) | (d >>> 24), (d << 8) | (c >>> 24)];
  }
  for (let k = 0; k < 2 * ROUNDS; k++) keys[2 * ROUNDS + k] = keys[k ^ (2 * ROUNDS - 2)];
  return keys;
}
