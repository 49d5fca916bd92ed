// Both go by the key's `words` alone, whatever its `sigBytes`.
import { des } from '@cipherloom/provider-js/des';
import { desEde } from '@cipherloom/provider-js/des-ede';
import { defineBlockCipher, keyedWith } from '../cipher/block-ciphers.ts';
import { wordBytes } from '../lib/words.ts';
import { addCipher } from './cipher-core.ts';

const DES = defineBlockCipher('DES', { keySize: 2, ivSize: 2, blockSize: 2 }, ({ words }) =>
  keyedWith(des, wordBytes(words, 2)),
);

const TripleDES = defineBlockCipher('DES_EDE', { keySize: 6, ivSize: 2, blockSize: 2 }, ({ words }) => {
  if (words.length !== 2 && words.length !== 4 && words.length < 6) {
    throw new Error('Invalid key length - 3DES requires the key length to be 64, 128, 192 or >192.');
  }
  const repeated = Array.from({ length: 6 }, (_, at) => words[at % words.length]);
  return keyedWith(desEde, wordBytes(repeated, 6));
});

addCipher('DES', DES);
addCipher('TripleDES', TripleDES);
