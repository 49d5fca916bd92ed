// RIPEMD-160 (Dobbertin, Bosselaers and Preneel, 1996): two lines of five rounds each.
import { rotateLeft, swapBytes } from '../lib/words.ts';
import { bitLength, type Compress, chainedHasher, finishBlocks, MD_INITIAL, swappedState } from './chained.ts';

/** Each round takes the words in the order of the round before, through this permutation. */
const RHO = [7, 4, 13, 1, 10, 6, 15, 3, 12, 0, 9, 5, 2, 14, 11, 8];

/** By round and word. */
const ROTATIONS = [
  [11, 14, 15, 12, 5, 8, 7, 9, 11, 13, 14, 15, 6, 7, 9, 8],
  [12, 13, 11, 15, 6, 9, 9, 7, 12, 15, 11, 13, 7, 8, 7, 7],
  [13, 15, 14, 11, 7, 7, 6, 8, 13, 14, 13, 12, 5, 5, 6, 9],
  [14, 11, 12, 14, 8, 6, 5, 5, 15, 12, 15, 14, 9, 9, 8, 6],
  [15, 12, 13, 13, 9, 5, 8, 6, 14, 11, 12, 11, 8, 6, 5, 5],
];

interface Line {
  readonly order: Uint8Array;
  readonly rotations: Uint8Array;
  readonly constants: Int32Array;
  readonly functions: readonly number[];
  readonly result: Int32Array;
}

function line(firstOrder: (step: number) => number, functions: number[], constants: number[]): Line {
  const order = new Uint8Array(80);
  for (let step = 0; step < 80; step++) order[step] = step < 16 ? firstOrder(step) : RHO[order[step - 16]];
  const rotations = order.map((word, step) => ROTATIONS[step >> 4][word]);
  return { order, rotations, functions, constants: Int32Array.from(constants), result: new Int32Array(5) };
}

const LEFT = line((step) => step, [0, 1, 2, 3, 4], [0, 0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xa953fd4e]);
const RIGHT = line((step) => (9 * step + 5) % 16, [4, 3, 2, 1, 0], [0x50a28be6, 0x5c4dd124, 0x6d703ef3, 0x7a6d76e9, 0]);

const block = new Int32Array(16);

function mix(kind: number, b: number, c: number, d: number): number {
  if (kind === 0) return b ^ c ^ d;
  if (kind === 1) return (b & c) | (~b & d);
  if (kind === 2) return (b | ~c) ^ d;
  return kind === 3 ? (b & d) | (c & ~d) : b ^ (c | ~d);
}

function run({ order, rotations, constants, functions, result }: Line, state: readonly number[]): Int32Array {
  let a = state[0] | 0;
  let b = state[1] | 0;
  let c = state[2] | 0;
  let d = state[3] | 0;
  let e = state[4] | 0;
  for (let step = 0; step < 80; step++) {
    const round = step >> 4;
    const sum = (a + mix(functions[round], b, c, d) + block[order[step]] + constants[round]) | 0;
    const next = (rotateLeft(sum, rotations[step]) + e) | 0;
    a = e;
    e = d;
    d = rotateLeft(c, 10);
    c = b;
    b = next;
  }
  result[0] = a;
  result[1] = b;
  result[2] = c;
  result[3] = d;
  result[4] = e;
  return result;
}

const compress: Compress = (state, words, offset) => {
  for (let at = 0; at < 16; at++) block[at] = swapBytes(words[offset + at]);
  const left = run(LEFT, state);
  const right = run(RIGHT, state);
  const before = state.slice();
  for (let at = 0; at < 5; at++) state[at] = (before[(at + 1) % 5] + left[(at + 2) % 5] + right[(at + 3) % 5]) | 0;
};

export const RIPEMD160 = chainedHasher(MD_INITIAL, compress, (hasher) => {
  // crypto-js drops the high word of the length, so from 512 MiB on its digest is not the standard's.
  finishBlocks(hasher, [swapBytes(bitLength(hasher)[1]), 0]);
  return swappedState(hasher);
});
