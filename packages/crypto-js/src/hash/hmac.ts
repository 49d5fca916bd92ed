// HMAC (RFC 2104) over any hasher.
import { Utf8 } from '../enc/text.ts';
import { Base, subtype } from '../lib/base.ts';
import type { Data } from '../lib/buffered.ts';
import { type WordArray, wordArray } from '../lib/word-array.ts';
import type { Hasher } from './types.ts';

export interface HMAC extends Base {
  _hasher: Hasher;
  _iKey: WordArray;
  _oKey: WordArray;
  reset(): void;
  update(data: Data): this;
  finalize(data?: Data): WordArray;
}

/** The key in one block at most. As in crypto-js, the caller's own WordArray is clamped. */
export function hmacKey(hasher: Hasher, given: Data): WordArray {
  const key = typeof given === 'string' ? Utf8.parse(given) : given;
  if (!key?.clamp) throw new TypeError('An HMAC key or a password must be a string or a WordArray');
  const short = key.sigBytes > 4 * hasher.blockSize ? hasher.finalize(key) : key;
  short.clamp();
  return short;
}

function masked({ words }: WordArray, mask: number, blockSize: number): WordArray {
  const block: number[] = [];
  for (let at = 0; at < blockSize; at++) block.push(words[at] ^ mask);
  return wordArray(block);
}

export const HMAC = subtype<HMAC>(Base, {
  init: function (type: Hasher, given: Data) {
    if (!type?.init) throw new TypeError('The hasher must be one of CryptoJS.algo, such as CryptoJS.algo.SHA256');
    // Programs also give an instance, which then serves as the type. `construct` cannot take one.
    const hasher = type.create();
    const key = hmacKey(hasher, given);
    this._hasher = hasher;
    this._oKey = masked(key, 0x5c5c5c5c, hasher.blockSize);
    this._iKey = masked(key, 0x36363636, hasher.blockSize);
    this.reset();
  },

  reset() {
    this._hasher.reset();
    this._hasher.update(this._iKey);
  },

  update(data) {
    this._hasher.update(data);
    return this;
  },

  finalize(data) {
    const hasher = this._hasher;
    const inner = hasher.finalize(data);
    hasher.reset();
    return hasher.update(this._oKey).finalize(inner);
  },
});
