// As in crypto-js, removing a padding checks nothing: a wrong key gives garbage, or a negative `sigBytes`.
import { WordArray, wordArray } from '../lib/word-array.ts';
import { byteAt } from '../lib/words.ts';
import type { Padding } from './types.ts';

/** From one byte to a whole block. */
const missingBytes = (data: WordArray, blockSize: number): number => 4 * blockSize - (data.sigBytes % (4 * blockSize));

function removeCounted(data: WordArray): void {
  data.sigBytes -= data.words[(data.sigBytes - 1) >>> 2] & 255;
}

export const Pkcs7: Padding = {
  pad(data, blockSize) {
    const count = missingBytes(data, blockSize);
    const word = (count << 24) | (count << 16) | (count << 8) | count;
    data.concat(wordArray(new Array(blockSize).fill(word), count));
  },
  unpad: removeCounted,
};

export const AnsiX923: Padding = {
  pad(data, blockSize) {
    const count = missingBytes(data, blockSize);
    const last = data.sigBytes + count - 1;
    data.clamp();
    data.words[last >>> 2] |= count << (24 - 8 * (last % 4));
    data.sigBytes += count;
  },
  unpad: removeCounted,
};

export const Iso10126: Padding = {
  pad(data, blockSize) {
    const count = missingBytes(data, blockSize);
    data.concat(WordArray.random(count - 1)).concat(wordArray([count << 24], 1));
  },
  unpad: removeCounted,
};

export const ZeroPadding: Padding = {
  pad(data, blockSize) {
    data.clamp();
    data.sigBytes += missingBytes(data, blockSize) % (4 * blockSize);
  },
  /** Data of nothing but zeros is left whole. */
  unpad(data) {
    let last = data.sigBytes - 1;
    while (last >= 0 && byteAt(data.words, last) === 0) last--;
    if (last >= 0) data.sigBytes = last + 1;
  },
};

export const Iso97971: Padding = {
  pad(data, blockSize) {
    ZeroPadding.pad(data.concat(wordArray([0x80000000], 1)), blockSize);
  },
  unpad(data) {
    ZeroPadding.unpad(data);
    data.sigBytes--;
  },
};

export const NoPadding: Padding = { pad() {}, unpad() {} };
