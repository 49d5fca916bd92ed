// What hashes and ciphers share: a buffer that is worked off in whole blocks.
import { Utf8 } from '../enc/text.ts';
import { Base, subtype } from './base.ts';
import { type WordArray, wordArray } from './word-array.ts';

/** A string counts as its UTF-8 bytes. */
export type Data = WordArray | string;

export interface BufferedBlockAlgorithm extends Base {
  /** In words. */
  blockSize: number;
  _data: WordArray;
  /** Appended since the last reset. */
  _nDataBytes: number;
  /** Blocks that are held back until the end. */
  _minBufferSize: number;
  reset(): void;
  _append(data: Data): void;
  _process(flush?: boolean): WordArray;
  _doProcessBlock(words: number[], offset: number): void;
  /** Not in crypto-js: lets a backend take the first `count` words in one call. */
  _doProcessBlocks(words: number[], count: number): void;
}

const parseUtf8 = Utf8.parse;

export const BufferedBlockAlgorithm = subtype<BufferedBlockAlgorithm>(Base, {
  _minBufferSize: 0,

  reset() {
    this._data = wordArray();
    this._nDataBytes = 0;
  },

  _append(data) {
    const added = typeof data === 'string' ? Utf8.parse(data) : data;
    // A whole message usually arrives at once. It is then copied in one step, or not at all if no one else has it.
    if (
      this._data.sigBytes === 0 &&
      Array.isArray(added.words) &&
      added.words.length === Math.ceil(added.sigBytes / 4)
    ) {
      const unshared = added === data ? added._unshared : Utf8.parse === parseUtf8;
      this._data = wordArray(unshared ? added.words : added.words.slice(), added.sigBytes);
    } else {
      this._data.concat(added);
    }
    this._nDataBytes += added.sigBytes;
  },

  _process(flush) {
    const { _data: data, blockSize } = this;
    const buffered = data.sigBytes / (4 * blockSize);
    const count = blockSize * (flush ? Math.ceil(buffered) : Math.max((buffered | 0) - this._minBufferSize, 0));
    const length = Math.min(4 * count, data.sigBytes);
    if (!count) return wordArray([], length);
    const { words } = data;
    if (count > 0) this._doProcessBlocks(words, count);
    // The rest is short, so it is what gets copied.
    data.words = words.length > count ? words.splice(Math.max(count, 0)) : [];
    data.sigBytes -= length;
    return wordArray(words, length);
  },

  _doProcessBlocks(words, count) {
    for (let offset = 0; offset < count; offset += this.blockSize) this._doProcessBlock(words, offset);
  },

  clone() {
    const copy = Base.clone.call(this) as BufferedBlockAlgorithm;
    copy._data = this._data.clone();
    return copy;
  },
});
