// For authenticated messages that do not state all their settings: the tag or MAC tells which are right.
import { CipherloomError } from '@cipherloom/core';
import type { Codec } from '../contract/format.ts';

/** Opens with the first of several codecs that can, and tries that one first for the next message. */
export function firstThatOpens(codecs: readonly Codec[]): (message: Uint8Array) => Promise<Uint8Array> {
  let order = codecs;
  return async (message) => {
    let failure: unknown;
    for (const codec of order) {
      try {
        const plaintext = await codec.decrypt(message);
        if (codec !== order[0]) order = [codec, ...codecs.filter((other) => other !== codec)];
        return plaintext;
      } catch (error) {
        if (!(error instanceof CipherloomError) || error.code !== 'DECRYPTION_FAILED') throw error;
        failure ??= error;
      }
    }
    throw failure;
  };
}

export function destroyAll(codecs: Iterable<Codec>): void {
  for (const codec of codecs) codec.destroy?.();
}
