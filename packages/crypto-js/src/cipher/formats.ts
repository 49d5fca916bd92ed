// Between a CipherParams and a string.
import { Base64, encodeBase64 } from '../enc/base64.ts';
import { Hex } from '../enc/text.ts';
import { Base, subtype } from '../lib/base.ts';
import { WordArray, wordArray } from '../lib/word-array.ts';
import { allocate, hasWholeBytes, readWords, wordBytes } from '../lib/words.ts';
import type { CipherParams as CipherParamsType, Format } from './types.ts';

export const CipherParams = subtype<CipherParamsType>(Base, {
  init: function (params: object) {
    this.mixIn(params);
  },
  toString(formatter) {
    return (formatter || this.formatter).stringify(this);
  },
});

/** "Salted__" */
const MAGIC = [0x53616c74, 0x65645f5f];
const HEADER_BYTES = 16;

export const OpenSSLFormat: Format = {
  stringify({ ciphertext, salt }) {
    if (!salt) return ciphertext.toString(Base64);
    const header = wordArray([...MAGIC]).concat(salt);
    if (header.sigBytes !== HEADER_BYTES || !hasWholeBytes(ciphertext))
      return header.concat(ciphertext).toString(Base64);
    // Joining as bytes saves a copy of every word.
    const bytes = allocate(HEADER_BYTES + ciphertext.sigBytes);
    bytes.set(wordBytes(header.words, HEADER_BYTES / 4));
    readWords(ciphertext.words, 0, bytes.subarray(HEADER_BYTES));
    return encodeBase64(bytes, bytes.length, Base64._map);
  },

  parse(text) {
    const ciphertext = Base64.parse(text);
    let salt: WordArray | undefined;
    if (MAGIC.every((word, at) => ciphertext.words[at] === word)) {
      salt = WordArray.create(ciphertext.words.splice(0, 4).slice(2));
      ciphertext.sigBytes -= HEADER_BYTES;
    }
    return CipherParams.create({ ciphertext, salt });
  },
};

export const HexFormat: Format = {
  stringify: ({ ciphertext }) => ciphertext.toString(Hex),
  parse: (text) => CipherParams.create({ ciphertext: Hex.parse(text) }),
};
