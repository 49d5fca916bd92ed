// What crypto-js calls SHA3 is Keccak as submitted to NIST. It pads differently from FIPS 202, so the digests differ.
import { keccakP } from '@noble/hashes/sha3.js';
import { defaults, subtype } from '../lib/base.ts';
import { wordArray } from '../lib/word-array.ts';
import { swapBytes } from '../lib/words.ts';
import { Hasher } from './hasher.ts';

interface Sponge extends Hasher {
  /** 25 little-endian lanes, the low half of each first. */
  _state: Uint32Array;
}

const STATE_WORDS = 50;

export const SHA3 = subtype<Sponge>(Hasher, {
  cfg: defaults({ outputLength: 512 }, Hasher.cfg),

  _doReset() {
    const size = Number(this.cfg.outputLength) / 32;
    if (!(Number.isInteger(size) && size > 0 && 2 * size < STATE_WORDS)) {
      throw new RangeError('The outputLength of SHA3 must be a multiple of 32 bits, such as 224, 256, 384 or 512');
    }
    this._state = new Uint32Array(STATE_WORDS);
    this.blockSize = STATE_WORDS - 2 * size;
  },

  _doProcessBlock(words, offset) {
    for (let at = 0; at < this.blockSize; at++) this._state[at] ^= swapBytes(words[offset + at]);
    keccakP(this._state);
  },

  _doFinalize() {
    const { _data: data, blockSize } = this;
    const bits = 8 * data.sigBytes;
    data.words[bits >>> 5] |= 1 << (24 - (bits % 32));
    const end = blockSize * Math.ceil((bits + 1) / (32 * blockSize));
    if (end > 0) data.words[end - 1] |= 0x80;
    data.sigBytes = 4 * data.words.length;
    this._process();
    const size = (STATE_WORDS - blockSize) / 2;
    const wholeLanes = this._state.subarray(0, size + (size % 2));
    return wordArray(Array.from(wholeLanes, swapBytes), 4 * size);
  },

  clone() {
    const copy = Hasher.clone.call(this) as Sponge;
    copy._state = this._state.slice();
    return copy;
  },
});
