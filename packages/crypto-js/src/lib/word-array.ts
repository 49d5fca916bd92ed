import { bytesToHex } from '../enc/strings.ts';
import { natives } from '../natives.ts';
import { Base, construct, subtype } from './base.ts';
import { byteAt, toBytes, toWords, type Words } from './words.ts';

export interface Encoder {
  stringify(wordArray: WordArray): string;
  parse(text: string): WordArray;
}

export interface WordArray extends Base, Words {
  /** Set on one that the application never sees, whose words may be overwritten. */
  _unshared?: boolean;
  toString(encoder?: Encoder): string;
  concat(other: Words): this;
  clamp(): void;
  random(length: number): WordArray;
}

/** The most that `getRandomValues` fills in one call. */
const RANDOM_WORDS_PER_CALL = 16384;

/** Setting an array's length is slow, but for this many words it beats growing by steps. */
const MANY_WORDS = 64;

function randomWords(count: number): number[] {
  const source = natives?.random ?? globalThis.crypto;
  if (!source?.getRandomValues) throw new Error('There is no crypto.getRandomValues here to give secure random bytes');
  const words: number[] = [];
  while (words.length < count) {
    const piece = new Uint32Array(Math.min(count - words.length, RANDOM_WORDS_PER_CALL));
    source.getRandomValues(piece);
    for (const word of piece) words.push(word);
  }
  return words;
}

export const WordArray = subtype<WordArray>(Base, {
  init: function (words?: number[], sigBytes?: number) {
    this.words = words || [];
    this.sigBytes = sigBytes ?? 4 * this.words.length;
  },

  toString(encoder) {
    return encoder ? encoder.stringify(this) : bytesToHex(toBytes(this));
  },

  /** At a word boundary whole words are copied, so what lies past `other.sigBytes` in its last word comes along. */
  concat({ words: added, sigBytes: addedBytes }) {
    const { words, sigBytes } = this;
    this.clamp();
    if (sigBytes % 4) {
      for (let index = 0; index < addedBytes; index++) {
        const at = sigBytes + index;
        words[at >>> 2] |= byteAt(added, index) << (24 - 8 * (at % 4));
      }
    } else if (addedBytes > 0) {
      const start = sigBytes >>> 2;
      const count = Math.ceil(addedBytes / 4);
      if (count > MANY_WORDS) words.length = start + count;
      for (let index = 0; index < count; index++) words[start + index] = added[index];
    }
    this.sigBytes += addedBytes;
    return this;
  },

  clamp() {
    const { words, sigBytes } = this;
    if (!(sigBytes > -4)) {
      throw new RangeError(
        `Invalid array length: sigBytes is ${sigBytes}. The key or password is wrong, or data is neither a string nor a WordArray`,
      );
    }
    if (sigBytes % 4 > 0) words[sigBytes >>> 2] &= -1 << (32 - 8 * (sigBytes % 4));
    const count = Math.ceil(sigBytes / 4);
    if (words.length !== count) words.length = count;
  },

  clone() {
    const copy = Base.clone.call(this) as WordArray;
    copy.words = this.words.slice(0);
    return copy;
  },

  random: (length) => wordArray(randomWords(Math.ceil(length / 4)), length),
});

export const wordArray = (words?: number[], sigBytes?: number): WordArray => construct(WordArray, words, sigBytes);

export const fromBytes = (bytes: Uint8Array): WordArray => wordArray(toWords(bytes), bytes.length);
