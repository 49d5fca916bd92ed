// SHA-1 (FIPS 180-4).
import { rotateLeft } from '../lib/words.ts';
import { type Compress, chainedHasher, finishBigEndian, MD_INITIAL } from './chained.ts';

const schedule = new Int32Array(80);

/** The round's function, plus its constant. */
function mix(step: number, b: number, c: number, d: number): number {
  if (step < 20) return ((d ^ (b & (c ^ d))) + 0x5a827999) | 0;
  if (step < 40) return ((b ^ c ^ d) + 0x6ed9eba1) | 0;
  if (step < 60) return (((b & c) | (d & (b | c))) + (0x8f1bbcdc | 0)) | 0;
  return ((b ^ c ^ d) + (0xca62c1d6 | 0)) | 0;
}

const compress: Compress = (state, words, offset) => {
  for (let at = 0; at < 16; at++) schedule[at] = words[offset + at];
  for (let at = 16; at < 80; at++) {
    schedule[at] = rotateLeft(schedule[at - 3] ^ schedule[at - 8] ^ schedule[at - 14] ^ schedule[at - 16], 1);
  }
  let a = state[0] | 0;
  let b = state[1] | 0;
  let c = state[2] | 0;
  let d = state[3] | 0;
  let e = state[4] | 0;
  for (let step = 0; step < 80; step++) {
    const next = (rotateLeft(a, 5) + mix(step, b, c, d) + e + schedule[step]) | 0;
    e = d;
    d = c;
    c = rotateLeft(b, 30);
    b = a;
    a = next;
  }
  state[0] = (state[0] + a) | 0;
  state[1] = (state[1] + b) | 0;
  state[2] = (state[2] + c) | 0;
  state[3] = (state[3] + d) | 0;
  state[4] = (state[4] + e) | 0;
};

export const SHA1 = chainedHasher(MD_INITIAL, compress, finishBigEndian);
