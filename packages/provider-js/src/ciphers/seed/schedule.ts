import { lookUp } from '../../support/lookup.ts';
import { readBig, rotateLeft } from '../../support/words.ts';
import { seedTable } from './tables.ts';

export const ROUNDS = 16;
const GOLDEN_RATIO = 0x9e3779b9;

/** Two words for each round, then the same with the rounds in reverse. */
export function seedSchedule(key: Uint8Array): Int32Array {
  const table = seedTable();
  const keys = new Int32Array(4 * ROUNDS);
  let a = readBig(key, 0);
  let b = readBig(key, 4);
  let c = readBig(key, 8);
  let d = readBig(key, 12);
  for (let round = 0; round < ROUNDS; round++) {
    const constant = rotateLeft(GOLDEN_RATIO, round);
    keys[2 * round] = lookUp(table, (a + c - constant) | 0);
    keys[2 * round + 1] = lookUp(table, (b - d + constant) | 0);
    if (round % 2 === 0) {
      const carried = a << 24;
      a = (a >>> 8) | (b << 24);
      b = (b >>> 8) | carried;
    } else {
      const carried = c >>> 24;
      c = (c << 8) | (d >>> 24);
      d = (d << 8) | carried;
    }
  }
  for (let k = 0; k < 2 * ROUNDS; k++) keys[2 * ROUNDS + k] = keys[k ^ (2 * ROUNDS - 2)];
  return keys;
}
