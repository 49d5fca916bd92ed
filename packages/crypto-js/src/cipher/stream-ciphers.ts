// Puts a backend behind a stream cipher: the application's registry, or else JavaScript.
import type { CipherDefinition, Session } from '@cipherloom/core';
import { subtype } from '../lib/base.ts';
import { NOTHING, readWords, writeWords } from '../lib/words.ts';
import { getRegistry } from '../registry.ts';
import { isEncrypting, StreamCipher } from './cipher.ts';
import type { Cipher } from './types.ts';

interface BackedCipher extends Cipher {
  _session: Session;
}

export function startSession(cipher: Cipher, definition: CipherDefinition, key: Uint8Array, iv?: Uint8Array): Session {
  const whole = getRegistry()?.cipher({ cipher: definition.name }, key);
  if (whole) return isEncrypting(cipher) ? whole.encryptor({ iv }) : whole.decryptor({ iv });
  return definition.create(key, { rounds: definition.defaultRounds }).encryptor?.(iv ?? NOTHING, NOTHING) as Session;
}

function applyKeystream({ _session: session }: BackedCipher, words: number[], offset: number, count: number): void {
  writeWords(session.update(readWords(words, offset, new Uint8Array(4 * count))), words, offset);
}

/** Sizes are in words. */
export function defineStreamCipher(
  sizes: Partial<Pick<Cipher, 'keySize' | 'ivSize' | 'blockSize'>>,
  start: (cipher: Cipher) => Session,
): Cipher {
  const members: Partial<BackedCipher> & ThisType<BackedCipher> = {
    ...sizes,

    _doReset() {
      if (!this._key?.words) throw new TypeError('The key must be a WordArray, or a password as a string');
      this._session = start(this);
    },

    _doProcessBlock(words, offset) {
      applyKeystream(this, words, offset, this.blockSize);
    },

    _doProcessBlocks(words, count) {
      if (this._doProcessBlock === members._doProcessBlock) applyKeystream(this, words, 0, count);
      else StreamCipher._doProcessBlocks.call(this, words, count);
    },
  };
  return subtype<BackedCipher>(StreamCipher, members);
}
