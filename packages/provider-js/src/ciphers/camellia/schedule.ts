import { readBig, rotateRight } from '../../support/words.ts';
import { camelliaTables, SIGMA } from './tables.ts';

// The four 128-bit values of RFC 3713, section 2.2, as positions in one array of words.
const KL = 0;
const KR = 4;
const KA = 8;
const KB = 12;

/** The source and rotation of each 128 bits of the schedule, in order of use. */
const SHORT_KEY = [
  KL,
  0,
  KA,
  0,
  KL,
  15,
  KA,
  15,
  KA,
  30,
  KL,
  45,
  KA,
  45,
  KA,
  60,
  KL,
  77,
  KL,
  94,
  KA,
  94,
  KL,
  111,
  KA,
  111,
];
const LONG_KEY = [
  ...[KL, 0, KB, 0, KR, 15, KA, 15, KR, 30, KB, 30, KL, 45, KA, 45, KL, 60],
  ...[KR, 60, KB, 60, KL, 77, KA, 77, KR, 94, KA, 94, KL, 111, KB, 111],
];

/** The S-boxes and half of the P-function, for the high word of the F-function's input. */
export const mixHigh = (tables: Int32Array, x: number): number =>
  tables[x >>> 24] ^ tables[768 + (x & 255)] ^ (tables[256 + ((x >>> 16) & 255)] ^ tables[512 + ((x >>> 8) & 255)]);

export const mixLow = (tables: Int32Array, x: number): number =>
  tables[x & 255] ^ tables[256 + (x >>> 24)] ^ (tables[512 + ((x >>> 16) & 255)] ^ tables[768 + ((x >>> 8) & 255)]);

/** Adds `other` to the value at `at`, then runs two rounds on it with the constants from `sigma` on. */
function stir(values: Int32Array, at: number, other: number, sigma: number): void {
  const tables = camelliaTables();
  for (let word = 0; word < 4; word++) values[at + word] ^= values[other + word];
  for (let half = 0; half < 4; half += 2) {
    const high = mixHigh(tables, values[at + half] ^ SIGMA[sigma + half]);
    const both = high ^ mixLow(tables, values[at + half + 1] ^ SIGMA[sigma + half + 1]);
    values[at + 2 - half] ^= both;
    values[at + 3 - half] ^= both ^ rotateRight(high, 8);
  }
}

function rotatedWord(values: Int32Array, at: number, bits: number, word: number): number {
  const first = word + (bits >> 5);
  return (values[at + (first & 3)] << bits) | ((values[at + ((first + 1) & 3)] >>> 1) >>> ~bits);
}

/** The 64-bit subkeys in order of use, high word first, and then the same for decryption. */
export function camelliaSchedule(key: Uint8Array): Int32Array {
  const values = new Int32Array(16);
  for (let at = 0; at < key.length; at += 4) values[at >> 2] = readBig(key, at);
  if (key.length === 24) {
    values[KR + 2] = ~values[KR];
    values[KR + 3] = ~values[KR + 1];
  }
  values.copyWithin(KA, KR, KR + 4);
  stir(values, KA, KL, 0);
  stir(values, KA, KL, 4);
  values.copyWithin(KB, KA, KA + 4);
  stir(values, KB, KR, 8);

  const plan = key.length === 16 ? SHORT_KEY : LONG_KEY;
  const count = 2 * plan.length;
  const keys = new Int32Array(2 * count);
  for (let k = 0; k < count; k++) {
    const step = 2 * (k >> 2);
    // With a short key, the tenth round breaks the pattern.
    const irregular = plan === SHORT_KEY && k >> 1 === 13;
    keys[k] = irregular ? rotatedWord(values, KL, 60, k & 3) : rotatedWord(values, plan[step], plan[step + 1], k & 3);
    const whitens = k < 4 || k >= count - 4;
    keys[(2 * count - 1 - k) ^ (whitens ? 3 : 1)] = keys[k];
  }
  values.fill(0);
  return keys;
}
