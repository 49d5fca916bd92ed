// noble's functions in the shape of engines.
import type { MacEngine, OutputEngine } from '@cipherloom/core';
import { poly1305 } from '@noble/ciphers/_poly1305.js';

/** A noble cipher object encrypts once, so each message gets its own. */
export type Start = (
  key: Uint8Array,
  iv: Uint8Array,
  aad: Uint8Array,
) => Record<'encrypt' | 'decrypt', (data: Uint8Array) => Uint8Array>;

/** XORs with the keystream from a 64-byte block on. */
export type Keystream = (
  key: Uint8Array,
  iv: Uint8Array,
  input: Uint8Array,
  output: Uint8Array | undefined,
  block: number,
) => Uint8Array;

/** noble refuses a Buffer of another realm, such as Node's under Jest. A view of the same memory passes. */
export const local = (bytes: Uint8Array): Uint8Array =>
  bytes.constructor === Uint8Array ? bytes : new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);

/** noble tells a wrong tag from its other failures only by the message. */
const WRONG_TAG = /invalid (polyval )?tag|integrity check failed/;

export function messageEngine(start: Start, givenKey: Uint8Array): OutputEngine {
  const key = local(givenKey);
  return {
    encrypt: (input, iv, aad) => start(key, local(iv), local(aad)).encrypt(local(input)),
    decrypt(input, iv, aad) {
      try {
        return start(key, local(iv), local(aad)).decrypt(local(input));
      } catch (error) {
        if (WRONG_TAG.test((error as Error).message)) return undefined;
        throw error;
      }
    },
  };
}

export function streamEngine(keystream: Keystream, givenKey: Uint8Array): OutputEngine {
  const key = local(givenKey);
  function encryptFrom(input: Uint8Array, iv: Uint8Array, block: number, output?: Uint8Array): Uint8Array {
    const result = keystream(key, local(iv), local(input), output && local(output), block);
    return output ?? result;
  }
  const apply: OutputEngine['encrypt'] = (input, iv, _aad, output) => encryptFrom(input, iv, 0, output);
  return { encrypt: apply, decrypt: apply, encryptFrom };
}

export const poly1305Engine = (key: Uint8Array): MacEngine => ({
  start() {
    const state = poly1305.create(local(key));
    return { update: (chunk) => state.update(local(chunk)), final: () => state.digest() };
  },
});
