import { readLittle, rotateLeft } from '../../support/words.ts';
import { mdsTables, permutations } from './tables.ts';

/** Where the 40 subkeys start, after the four S-boxes. */
export const SUBKEYS = 1024;

/** For each word of the list that h takes, a bit for each byte: set where q1 comes before that word, clear for q0. */
const USES_Q1 = [0b1100, 0b1010, 0b0011, 0b1001];

/** One byte's share of the function h, under the `count` words of `list` from `first` on. */
function share(q: Uint8Array, list: Int32Array, first: number, count: number, byte: number, x: number): number {
  let y = x;
  for (let word = count - 1; word >= 0; word--) {
    y = q[(((USES_Q1[word] >> byte) & 1) << 8) + y] ^ ((list[first + word] >>> (8 * byte)) & 255);
  }
  return 256 * byte + y;
}

/** The Reed-Solomon code of eight key bytes, as the remainder of a division by its generator polynomial. */
function remainder(low: number, high: number): number {
  let word = high;
  for (let step = 0; step < 8; step++) {
    const top = word >>> 24;
    const doubled = (top << 1) ^ (-(top >> 7) & 0x14d);
    const other = (top >> 1) ^ (-(top & 1) & 0xa6) ^ doubled;
    word = (word << 8) ^ (other << 24) ^ (doubled << 16) ^ (other << 8) ^ top;
    if (step === 3) word ^= low;
  }
  return word;
}

/** The four key-dependent S-boxes with the MDS matrix applied, then 8 whitening words and 32 round keys. */
export function twofishSchedule(key: Uint8Array): Int32Array {
  const q = permutations();
  const mds = mdsTables();
  const count = key.length >> 3;
  // The even words of the key from 0, the odd ones from 4, and the S-boxes' words from 8.
  const lists = new Int32Array(12);
  for (let word = 0; word < count; word++) {
    lists[word] = readLittle(key, 8 * word);
    lists[4 + word] = readLittle(key, 8 * word + 4);
    lists[7 + count - word] = remainder(lists[word], lists[4 + word]);
  }

  const keys = new Int32Array(SUBKEYS + 40);
  for (let at = 0; at < SUBKEYS; at++) keys[at] = mds[share(q, lists, 8, count, at >> 8, at & 255)];
  for (let k = 0; k < 40; k += 2) {
    let a = 0;
    let b = 0;
    for (let byte = 0; byte < 4; byte++) {
      a ^= mds[share(q, lists, 0, count, byte, k)];
      b ^= mds[share(q, lists, 4, count, byte, k + 1)];
    }
    b = rotateLeft(b, 8);
    keys[SUBKEYS + k] = a + b;
    keys[SUBKEYS + k + 1] = rotateLeft((a + b + b) | 0, 9);
  }
  lists.fill(0);
  return keys;
}
