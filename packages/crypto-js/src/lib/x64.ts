// 64-bit words, as pairs of 32-bit ones.
import { Base, subtype } from './base.ts';
import { WordArray } from './word-array.ts';

export interface X64Word extends Base {
  high: number;
  low: number;
}

export interface X64WordArray extends Base {
  words: X64Word[];
  sigBytes: number;
  toX32(): WordArray;
}

export const X64Word = subtype<X64Word>(Base, {
  init: function (high: number, low: number) {
    this.high = high;
    this.low = low;
  },
});

export const X64WordArray = subtype<X64WordArray>(Base, {
  init: function (words?: X64Word[], sigBytes?: number) {
    this.words = words || [];
    this.sigBytes = sigBytes ?? 8 * this.words.length;
  },

  toX32() {
    const halves: number[] = [];
    for (const { high, low } of this.words) halves.push(high, low);
    return WordArray.create(halves, this.sigBytes);
  },

  clone() {
    const copy = Base.clone.call(this) as X64WordArray;
    copy.words = this.words.map((word) => word.clone());
    return copy;
  },
});
