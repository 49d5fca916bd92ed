// libsodium's functions in the shape of engines.
import type { MacEngine, OutputEngine } from '@cipherloom/core';
import type { Open, Seal, SodiumNative, Xor } from './sodium-native.ts';

const TAG_BYTES = 16;

export function streamEngine(xor: Xor, key: Uint8Array): OutputEngine {
  function encryptFrom(input: Uint8Array, iv: Uint8Array, block: number, given?: Uint8Array): Uint8Array {
    const output = given ?? new Uint8Array(input.length);
    xor(output, input, iv, block, key);
    return output;
  }
  const apply: OutputEngine['encrypt'] = (input, iv, _aad, output) => encryptFrom(input, iv, 0, output);
  return { encrypt: apply, decrypt: apply, encryptFrom };
}

export const aeadEngine = (seal: Seal, open: Open, key: Uint8Array): OutputEngine => ({
  encrypt(input, iv, aad, output = new Uint8Array(input.length + TAG_BYTES)) {
    seal(output, input, aad, null, iv, key);
    return output;
  },
  decrypt(input, iv, aad, output = new Uint8Array(input.length - TAG_BYTES)) {
    try {
      open(output, null, input, aad, iv, key);
      return output;
    } catch (error) {
      // sodium-native tells a wrong tag from its other failures only by the message.
      if (/could not verify/.test((error as Error).message)) return undefined;
      throw error;
    }
  },
});

export const secretboxEngine = (native: SodiumNative, key: Uint8Array): OutputEngine => ({
  encrypt(input, iv, _aad, output = new Uint8Array(input.length + TAG_BYTES)) {
    native.crypto_secretbox_easy(output, input, iv, key);
    return output;
  },
  decrypt: (input, iv, _aad, output = new Uint8Array(input.length - TAG_BYTES)) =>
    native.crypto_secretbox_open_easy(output, input, iv, key) ? output : undefined,
});

export const poly1305Engine = (native: SodiumNative, key: Uint8Array): MacEngine => ({
  start() {
    const state = new Uint8Array(native.crypto_onetimeauth_STATEBYTES);
    native.crypto_onetimeauth_init(state, key);
    return {
      update: (chunk) => native.crypto_onetimeauth_update(state, chunk),
      final() {
        const tag = new Uint8Array(TAG_BYTES);
        native.crypto_onetimeauth_final(state, tag);
        state.fill(0);
        return tag;
      },
    };
  },
});
