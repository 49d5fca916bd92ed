import { rabbit } from '@cipherloom/provider-js/rabbit';
import { defineStreamCipher } from '../cipher/stream-ciphers.ts';
import type { Cipher } from '../cipher/types.ts';
import { swapBytes, wordBytes } from '../lib/words.ts';
import { addCipher } from './cipher-core.ts';

const SIZES = { blockSize: 4, ivSize: 2 };

/** Without an IV its setup is skipped, which is not the same as an IV of zeros. */
const ivOf = ({ cfg: { iv } }: Cipher): Uint8Array => (iv ? wordBytes(iv.words, 2) : new Uint8Array(0));

const swapped = (words: readonly number[]): number[] => [0, 1, 2, 3].map((at) => swapBytes(words[at]));

const Rabbit = defineStreamCipher(rabbit, SIZES, (cipher) => {
  const { words } = cipher._key;
  const key = wordBytes(words, 4);
  // crypto-js leaves the caller's key swapped, so every second message under one WordArray has the other key.
  Object.assign(words, swapped(words));
  return { key, iv: ivOf(cipher) };
});

const RabbitLegacy = defineStreamCipher(rabbit, SIZES, (cipher) => ({
  key: wordBytes(swapped(cipher._key.words), 4),
  iv: ivOf(cipher),
}));

addCipher('Rabbit', Rabbit);
addCipher('RabbitLegacy', RabbitLegacy);
