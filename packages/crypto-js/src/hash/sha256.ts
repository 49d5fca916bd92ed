// SHA-256 and SHA-224 (FIPS 180-4).
import { subtype } from '../lib/base.ts';
import { wordArray } from '../lib/word-array.ts';
import { type ChainedHasher, type Compress, chainedHasher, finishBigEndian } from './chained.ts';
import { firstPrimes } from './primes.ts';

const fraction = (root: number): number => ((root % 1) * 2 ** 32) | 0;

const CONSTANTS = Int32Array.from(firstPrimes(64), (prime) => fraction(Math.cbrt(prime)));
const INITIAL = firstPrimes(8).map((prime) => fraction(Math.sqrt(prime)));
const INITIAL_224 = [0xc1059ed8, 0x367cd507, 0x3070dd17, 0xf70e5939, 0xffc00b31, 0x68581511, 0x64f98fa7, 0xbefa4fa4];

const schedule = new Int32Array(64);

const rotate = (word: number, bits: number): number => (word >>> bits) | (word << (32 - bits));

const compress: Compress = (state, words, offset) => {
  for (let at = 0; at < 16; at++) schedule[at] = words[offset + at];
  for (let at = 16; at < 64; at++) {
    const far = schedule[at - 15];
    const near = schedule[at - 2];
    const sigma0 = rotate(far, 7) ^ rotate(far, 18) ^ (far >>> 3);
    const sigma1 = rotate(near, 17) ^ rotate(near, 19) ^ (near >>> 10);
    schedule[at] = schedule[at - 16] + sigma0 + schedule[at - 7] + sigma1;
  }
  let a = state[0] | 0;
  let b = state[1] | 0;
  let c = state[2] | 0;
  let d = state[3] | 0;
  let e = state[4] | 0;
  let f = state[5] | 0;
  let g = state[6] | 0;
  let h = state[7] | 0;
  for (let step = 0; step < 64; step++) {
    const sum1 = rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25);
    const sum0 = rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22);
    const first = (h + sum1 + (g ^ (e & (f ^ g))) + CONSTANTS[step] + schedule[step]) | 0;
    const second = (sum0 + ((a & b) | (c & (a | b)))) | 0;
    h = g;
    g = f;
    f = e;
    e = (d + first) | 0;
    d = c;
    c = b;
    b = a;
    a = (first + second) | 0;
  }
  state[0] = (state[0] + a) | 0;
  state[1] = (state[1] + b) | 0;
  state[2] = (state[2] + c) | 0;
  state[3] = (state[3] + d) | 0;
  state[4] = (state[4] + e) | 0;
  state[5] = (state[5] + f) | 0;
  state[6] = (state[6] + g) | 0;
  state[7] = (state[7] + h) | 0;
};

export const SHA256 = chainedHasher(INITIAL, compress, finishBigEndian);

export const SHA224 = subtype<ChainedHasher>(SHA256, {
  _doReset() {
    this._hash = wordArray(INITIAL_224.slice());
  },
  _doFinalize() {
    const hash = SHA256._doFinalize.call(this);
    hash.sigBytes -= 4;
    return hash;
  },
});
