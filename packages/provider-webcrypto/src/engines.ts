import type { AsyncCipherEngine } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';

const BLOCK = 16;

/** The modes hand over private copies, so no argument lies in shared memory, which SubtleCrypto refuses. */
type Bytes = Uint8Array<ArrayBuffer>;

type Call = (direction: 'encrypt' | 'decrypt', parameters: object, input: Uint8Array) => Promise<Uint8Array>;

/** Imports at once, because the key's bytes are wiped on `destroy` even while a call is under way. */
function keyed(name: string, key: Uint8Array): Call {
  const imported = crypto.subtle.importKey('raw', key as Bytes, name, false, ['encrypt', 'decrypt']);
  return async (direction, parameters, input) =>
    new Uint8Array(await crypto.subtle[direction]({ name, ...parameters }, await imported, input as Bytes));
}

export function gcm(key: Uint8Array): AsyncCipherEngine {
  const call = keyed('AES-GCM', key);
  return {
    encrypt: (input, iv, additionalData) => call('encrypt', { iv, additionalData }, input),
    decrypt: (input, iv, additionalData) =>
      call('decrypt', { iv, additionalData }, input).catch((error: Error) => {
        // With the IV and tag sizes that we allow, this can only be a wrong tag.
        if (error.name === 'OperationError') return undefined;
        throw error;
      }),
  };
}

/** SubtleCrypto always pads and engines never do, so one block of padding is cut off or made up. */
export function cbc(key: Uint8Array): AsyncCipherEngine {
  const call = keyed('AES-CBC', key);
  return {
    encrypt: async (input, iv) => (await call('encrypt', { iv }, input)).slice(0, input.length),
    async decrypt(input, iv) {
      const paddingBlock = await call('encrypt', { iv: input.subarray(-BLOCK) }, new Uint8Array());
      return call('decrypt', { iv }, concatBytes([input, paddingBlock]));
    },
  };
}

export function ctr(key: Uint8Array): AsyncCipherEngine {
  const call = keyed('AES-CTR', key);
  // The mode splits a message where the counter would carry out of its last 32 bits.
  const apply = (input: Uint8Array, counter: Uint8Array) => call('encrypt', { counter, length: 32 }, input);
  return { encrypt: apply, decrypt: apply };
}
