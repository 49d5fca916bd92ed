// A much-copied service makes a key for each value, and stores the KeyGenerator's salt with it as `salt$$message`.
import { equalBytes } from '@cipherloom/core/bytes';
import type { Context } from '../../contract/format.ts';
import { invalidInput, latin1 } from '../../encoding/text.ts';
import type { SchemeCodec } from '../../schemes/scheme-codec.ts';
import { createEncryptor, USUAL_ITERATIONS } from './encryptor.ts';
import type { RailsOptions } from './recipe.ts';

export const STORED_SALT: RegExp = /^[\w+/=-]{8,256}\$\$/;

const STAND_IN_SIZE = 64;

function split(input: Uint8Array): { salt?: Uint8Array; message: Uint8Array } {
  const length = STORED_SALT.exec(latin1(input.subarray(0, 258)))?.[0].length;
  return length ? { salt: input.slice(0, length - 2), message: input.subarray(length) } : { message: input };
}

/** MessageEncryptor that also reads messages with their salt in front. It writes them without. */
export function createSaltReader(options: RailsOptions, context: Context): SchemeCodec {
  if (options.variant) return createEncryptor(options, context);
  let plain: SchemeCodec | undefined;
  const usual = (): SchemeCodec => {
    plain ??= createEncryptor(options, context);
    return plain;
  };
  try {
    usual();
  } catch (error) {
    if (options.salt) throw error;
    // The recipe may still suit messages that bring a salt. Any other message meets the error again.
    createEncryptor(
      {
        ...options,
        iterations: options.iterations ?? Math.min(USUAL_ITERATIONS, context.maxIterations),
        salt: new Uint8Array(STAND_IN_SIZE),
      },
      context,
    ).destroy?.();
  }

  function encryptorFor(salt?: Uint8Array): SchemeCodec {
    if (!salt) return usual();
    if (!options.salt) return createEncryptor({ ...options, salt }, context);
    if (equalBytes(options.salt, salt)) return usual();
    throw invalidInput('The message holds its own salt before "$$", and the recipe has another: leave salt out');
  }

  function release(encryptor: SchemeCodec): void {
    if (encryptor !== plain) encryptor.destroy?.();
  }

  return {
    encrypt: (plaintext) => usual().encrypt(plaintext),
    async decrypt(input) {
      const { salt, message } = split(input);
      const encryptor = encryptorFor(salt);
      try {
        return await encryptor.decrypt(message);
      } finally {
        release(encryptor);
      }
    },
    partsOf(input) {
      const { salt, message } = split(input);
      const encryptor = encryptorFor(salt);
      try {
        return encryptor.partsOf(message);
      } finally {
        release(encryptor);
      }
    },
    destroy: () => plain?.destroy?.(),
  };
}
