// OpenSSL's EVP_BytesToKey.
import { Utf8 } from '../enc/text.ts';
import { WordArray } from '../lib/word-array.ts';
import { defineKdf } from './kdf.ts';
import { MD5 } from './md5.ts';

export const EvpKDF = defineKdf({ keySize: 4, hasher: MD5, iterations: 1 }, (given, salt, settings) => {
  const password = typeof given === 'string' ? Utf8.parse(given) : given;
  const hasher = settings.hasher.create();
  const key = WordArray.create();
  let block: WordArray | undefined;
  while (key.words.length < settings.keySize) {
    if (block) hasher.update(block);
    block = hasher.update(password).finalize(salt);
    hasher.reset();
    for (let count = 1; count < settings.iterations; count++) {
      block = hasher.finalize(block);
      hasher.reset();
    }
    key.concat(block);
  }
  return key;
});
