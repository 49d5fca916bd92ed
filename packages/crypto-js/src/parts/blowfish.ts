import { blowfish } from '@cipherloom/provider-js/blowfish';
import { defineBlockCipher, keyedWith } from '../cipher/block-ciphers.ts';
import { wordBytes } from '../lib/words.ts';
import { addCipher } from './cipher-core.ts';

/** The schedule reads no further. */
const MAX_KEY_WORDS = 18;

// crypto-js repeats the key by whole words, where the standard repeats it by bytes.
const Blowfish = defineBlockCipher('Blowfish', { keySize: 4, ivSize: 2, blockSize: 2 }, ({ words, sigBytes }) => {
  const count = sigBytes / 4 < MAX_KEY_WORDS ? Math.max(1, Math.ceil(sigBytes / 4)) : MAX_KEY_WORDS;
  return keyedWith(blowfish, wordBytes(words, count));
});

addCipher('Blowfish', Blowfish);
