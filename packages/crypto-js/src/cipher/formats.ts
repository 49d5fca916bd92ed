// Between a CipherParams and a string.
import { Base64 } from '../enc/base64.ts';
import { Hex } from '../enc/text.ts';
import { Base, subtype } from '../lib/base.ts';
import { WordArray, wordArray } from '../lib/word-array.ts';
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

export const OpenSSLFormat: Format = {
  stringify: ({ ciphertext, salt }) =>
    (salt
      ? wordArray([...MAGIC])
          .concat(salt)
          .concat(ciphertext)
      : ciphertext
    ).toString(Base64),

  parse(text) {
    const ciphertext = Base64.parse(text);
    let salt: WordArray | undefined;
    if (MAGIC.every((word, at) => ciphertext.words[at] === word)) {
      salt = WordArray.create(ciphertext.words.splice(0, 4).slice(2));
      ciphertext.sigBytes -= 16;
    }
    return CipherParams.create({ ciphertext, salt });
  },
};

export const HexFormat: Format = {
  stringify: ({ ciphertext }) => ciphertext.toString(Hex),
  parse: (text) => CipherParams.create({ ciphertext: Hex.parse(text) }),
};
