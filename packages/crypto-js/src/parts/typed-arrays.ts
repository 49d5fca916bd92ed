// Lets a WordArray be made from bytes. Until this is loaded, crypto-js takes each element of a typed array for a word.
import { WordArray } from '../lib/word-array.ts';
import { toWords } from '../lib/words.ts';

// By tag, because under Jest bytes come from another realm.
const BYTES = /^\[object (ArrayBuffer|(Int|Uint)\d+(Clamped)?Array|Float(32|64)Array)\]$/;

const initFromWords = WordArray.init;

WordArray.init = function (this: WordArray, source?: number[] | ArrayBuffer | ArrayBufferView, sigBytes?: number) {
  if (!source || Array.isArray(source) || !BYTES.test(Object.prototype.toString.call(source))) {
    initFromWords.call(this, source, sigBytes);
    return;
  }
  const bytes = ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
  initFromWords.call(this, toWords(bytes), bytes.length);
};
WordArray.init.prototype = WordArray;
