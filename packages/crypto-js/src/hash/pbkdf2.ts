// PBKDF2 (RFC 8018).
import { construct } from '../lib/base.ts';
import { WordArray, wordArray } from '../lib/word-array.ts';
import { HMAC, hmacKey } from './hmac.ts';
import { defineKdf } from './kdf.ts';
import { nativePbkdf2 } from './native.ts';
import { SHA256 } from './sha256.ts';

export const PBKDF2 = defineKdf({ keySize: 4, hasher: SHA256, iterations: 250_000 }, (password, salt, settings) => {
  const { hasher, iterations, keySize } = settings;
  const native = nativePbkdf2(hasher, () => hmacKey(construct(hasher), password), salt, iterations, keySize);
  const key = WordArray.create(native);
  if (native) return key;

  const hmac = HMAC.create(hasher, password);
  for (let index = 1; key.words.length < keySize; index++) {
    const block = hmac.update(salt).finalize(wordArray([index]));
    hmac.reset();
    for (let count = 1, link = block; count < iterations; count++) {
      link = hmac.finalize(link);
      hmac.reset();
      for (let at = 0; at < block.words.length; at++) block.words[at] ^= link.words[at];
    }
    key.concat(block);
  }
  return key;
});
