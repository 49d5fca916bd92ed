import type { Session } from '@cipherloom/core';
import { finishRabbitSetup, loadRabbitKey, startRabbit, stepRabbit } from '@cipherloom/provider-js/internal';
import { rabbit } from '@cipherloom/provider-js/rabbit';
import { refuseUnlessLegacy } from '../cipher/policy.ts';
import { defineStreamCipher, startSession } from '../cipher/stream-ciphers.ts';
import type { Cipher } from '../cipher/types.ts';
import { swapBytes, wordBytes } from '../lib/words.ts';
import { getRegistry } from '../registry.ts';
import { addCipher } from './cipher-core.ts';

const KEY_WORDS = [0, 1, 2, 3];
const SIZES = { blockSize: 4, ivSize: 2 };

/** Without an IV its setup is skipped, which is not the same as an IV of zeros. */
const ivOf = ({ cfg: { iv } }: Cipher): Uint8Array => (iv ? wordBytes(iv.words, 2) : new Uint8Array(0));

const swapped = (words: readonly number[]): number[] => KEY_WORDS.map((at) => swapBytes(words[at]));

const Rabbit = defineStreamCipher(SIZES, (cipher) => {
  const { words } = cipher._key;
  const key = wordBytes(words, 4);
  // crypto-js leaves the caller's key swapped, so every second message under one WordArray has the other key.
  Object.assign(words, swapped(words));
  return startSession(cipher, rabbit, key, ivOf(cipher));
});

/** Where the counters lie in provider-js's state, after the eight words. */
const COUNTERS = 8;

/**
 * RabbitLegacy squares the sum of a missing key word and its counter to zero, in the first step only.
 * No key does that, but a state word that is the counter's negative does.
 */
function startWithMissingWords(key: Uint8Array, missing: number[], iv: Uint8Array): Session {
  const state = loadRabbitKey(key);
  const ahead = state.slice();
  stepRabbit(ahead);
  for (const at of missing) state[2 * at] = -ahead[COUNTERS + 2 * at];
  return startRabbit(finishRabbitSetup(state), iv);
}

/** Rabbit with the bytes of each key word in the wrong order. */
const RabbitLegacy = defineStreamCipher(SIZES, (cipher) => {
  const { words } = cipher._key;
  const key = wordBytes(swapped(words), 4);
  const missing = KEY_WORDS.filter((at) => words[at] === undefined);
  if (missing.length === 0) return startSession(cipher, rabbit, key, ivOf(cipher));
  refuseUnlessLegacy(cipher, getRegistry(), 'RabbitLegacy with a short key');
  return startWithMissingWords(key, missing, ivOf(cipher));
});

addCipher('Rabbit', Rabbit);
addCipher('RabbitLegacy', RabbitLegacy);
