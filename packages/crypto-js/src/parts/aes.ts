import { anyKeyAes } from '@cipherloom/formats/internal';
import { defineBlockCipher } from '../cipher/block-ciphers.ts';
import { wordBytes } from '../lib/words.ts';
import { addCipher } from './cipher-core.ts';

const STANDARD_SIZES = [16, 24, 32];

// A key that is no WordArray, such as a Buffer, has neither member. crypto-js then encrypts with no key at all.
const AES = defineBlockCipher('AES', { keySize: 8, ivSize: 4, blockSize: 4 }, ({ words: given, sigBytes }) => {
  const words = given?.slice();
  return {
    bytes: STANDARD_SIZES.includes(sigBytes) ? wordBytes(words, sigBytes / 4) : undefined,
    inJavaScript: () => anyKeyAes(words, sigBytes, 'as-crypto-js'),
  };
});

addCipher('AES', AES);
