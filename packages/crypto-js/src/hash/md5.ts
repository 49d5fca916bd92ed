// MD5 (RFC 1321).
import { swapBytes } from '../lib/words.ts';
import { bitLength, type Compress, chainedHasher, finishBlocks, MD_INITIAL, swappedState } from './chained.ts';

const SINES = Int32Array.from({ length: 64 }, (_, step) => Math.abs(Math.sin(step + 1)) * 2 ** 32);
const block = new Int32Array(16);

function advance(a: number, b: number, mixed: number, step: number, word: number, bits: number): number {
  const sum = (a + mixed + SINES[step] + block[word & 15]) | 0;
  return (b + ((sum << bits) | (sum >>> -bits))) | 0;
}

const compress: Compress = (state, words, offset) => {
  for (let at = 0; at < 16; at++) block[at] = swapBytes(words[offset + at]);
  let a = state[0] | 0;
  let b = state[1] | 0;
  let c = state[2] | 0;
  let d = state[3] | 0;
  for (let i = 0; i < 16; i += 4) {
    a = advance(a, b, d ^ (b & (c ^ d)), i, i, 7);
    d = advance(d, a, c ^ (a & (b ^ c)), i + 1, i + 1, 12);
    c = advance(c, d, b ^ (d & (a ^ b)), i + 2, i + 2, 17);
    b = advance(b, c, a ^ (c & (d ^ a)), i + 3, i + 3, 22);
  }
  for (let i = 16; i < 32; i += 4) {
    a = advance(a, b, c ^ (d & (b ^ c)), i, 5 * i + 1, 5);
    d = advance(d, a, b ^ (c & (a ^ b)), i + 1, 5 * i + 6, 9);
    c = advance(c, d, a ^ (b & (d ^ a)), i + 2, 5 * i + 11, 14);
    b = advance(b, c, d ^ (a & (c ^ d)), i + 3, 5 * i, 20);
  }
  for (let i = 32; i < 48; i += 4) {
    a = advance(a, b, b ^ c ^ d, i, 3 * i + 5, 4);
    d = advance(d, a, a ^ b ^ c, i + 1, 3 * i + 8, 11);
    c = advance(c, d, d ^ a ^ b, i + 2, 3 * i + 11, 16);
    b = advance(b, c, c ^ d ^ a, i + 3, 3 * i + 14, 23);
  }
  for (let i = 48; i < 64; i += 4) {
    a = advance(a, b, c ^ (b | ~d), i, 7 * i, 6);
    d = advance(d, a, b ^ (a | ~c), i + 1, 7 * i + 7, 10);
    c = advance(c, d, a ^ (d | ~b), i + 2, 7 * i + 14, 15);
    b = advance(b, c, d ^ (c | ~a), i + 3, 7 * i + 5, 21);
  }
  state[0] = (state[0] + a) | 0;
  state[1] = (state[1] + b) | 0;
  state[2] = (state[2] + c) | 0;
  state[3] = (state[3] + d) | 0;
};

export const MD5 = chainedHasher(MD_INITIAL.slice(0, 4), compress, (hasher) => {
  const [high, low] = bitLength(hasher);
  finishBlocks(hasher, [swapBytes(low), swapBytes(high)]);
  // A hasher that is used again without a reset sees four zero bytes first.
  hasher._data.sigBytes += 4;
  return swappedState(hasher);
});
