// Engines for the unauthenticated modes. A context costs more to set up than a short message costs to encrypt,
// so where the mode allows it, one context serves every message under a key.
import type { BlockEngine, CipherEngine, OutputEngine } from '@cipherloom/core';
import { type Context, closeContexts, openContext, PIECE_BYTES, plain, updateInto } from './openssl.ts';

/** Longer messages get a context of their own. */
const SHORT_BYTES = 512;

/** Shared by all keys, and zero between calls. */
let scratch: Buffer | undefined;

function scratchOf(length: number): Buffer {
  scratch ??= Buffer.alloc(SHORT_BYTES);
  return scratch.subarray(0, length);
}

export function ecbEngine(name: string, key: Uint8Array): CipherEngine {
  let encrypting: Context | undefined;
  let decrypting: Context | undefined;
  return {
    encrypt(input) {
      encrypting ??= openContext(true, name, key, null);
      return plain(encrypting.update(input));
    },
    decrypt(input) {
      decrypting ??= openContext(false, name, key, null);
      return plain(decrypting.update(input));
    },
    destroy: () => closeContexts(encrypting, decrypting),
  };
}

export function blockEngine(name: string, key: Uint8Array): BlockEngine {
  const ecb = ecbEngine(name, key);
  const none = new Uint8Array();
  // node:crypto takes less than 2 GiB in a call, and cannot write into a given array.
  const PIECE = 1 << 20;
  const through = (direction: 'encrypt' | 'decrypt') => (input: Uint8Array, output: Uint8Array) => {
    for (let at = 0; at < input.length; at += PIECE) {
      const result = ecb[direction](
        input.length > PIECE ? input.subarray(at, at + PIECE) : input,
        none,
        none,
      ) as Uint8Array;
      output.set(result, at);
      result.fill(0);
    }
  };
  return { encryptBlocks: through('encrypt'), decryptBlocks: through('decrypt'), destroy: ecb.destroy };
}

/** A new context for every message. */
export function freshEngine(name: string, key: Uint8Array): OutputEngine {
  // XTS takes a data unit in one call.
  const piecewise = !name.endsWith('xts');
  function through(encrypting: boolean): OutputEngine['encrypt'] {
    return (input, iv, _aad, output) => {
      const context = openContext(encrypting, name, key, iv);
      const direct = piecewise && input.length > PIECE_BYTES ? output : undefined;
      if (direct) updateInto(context, input, direct);
      const result = direct ?? plain(context.update(input));
      context.final();
      return result;
    };
  }
  return { encrypt: through(true), decrypt: through(false) };
}

export function streamEngine(name: string, key: Uint8Array): CipherEngine {
  return {
    ...freshEngine(name, key),
    encryptor(iv) {
      const context = openContext(true, name, key, iv);
      return { update: (chunk) => plain(context.update(chunk)), final: () => plain(context.final()) };
    },
  };
}

/** A context that goes on chains from the last ciphertext block it saw. XORing that out of the first block restarts it. */
export function cbcEngine(name: string, key: Uint8Array, blockSize: number): OutputEngine {
  const fresh = freshEngine(name, key);
  const lastEncrypted = new Uint8Array(blockSize);
  const lastDecrypted = new Uint8Array(blockSize);
  let encrypting: Context | undefined;
  let decrypting: Context | undefined;
  return {
    encrypt(input, iv, aad, into) {
      if (input.length > SHORT_BYTES) return fresh.encrypt(input, iv, aad, into);
      encrypting ??= openContext(true, name, key, lastEncrypted);
      const adjusted = scratchOf(input.length);
      adjusted.set(input);
      for (let i = 0; i < blockSize; i++) adjusted[i] ^= iv[i] ^ lastEncrypted[i];
      const output = encrypting.update(adjusted);
      adjusted.fill(0);
      for (let i = 0; i < blockSize; i++) lastEncrypted[i] = output[output.length - blockSize + i];
      return plain(output);
    },
    decrypt(input, iv, aad, into) {
      if (into && input.length > PIECE_BYTES) return fresh.decrypt(input, iv, aad, into);
      decrypting ??= openContext(false, name, key, lastDecrypted);
      const output = decrypting.update(input);
      for (let i = 0; i < blockSize; i++) {
        output[i] ^= iv[i] ^ lastDecrypted[i];
        lastDecrypted[i] = input[input.length - blockSize + i];
      }
      return plain(output);
    },
    destroy: () => closeContexts(encrypting, decrypting),
  };
}

/** For 16-byte blocks. Short messages take their keystream from a standing ECB context. */
export function ctrEngine(stem: string, key: Uint8Array): OutputEngine {
  const fresh = freshEngine(`${stem}-ctr`, key);
  const ecb = ecbEngine(`${stem}-ecb`, key);
  function apply(input: Uint8Array, iv: Uint8Array, aad: Uint8Array, into?: Uint8Array): Uint8Array {
    if (input.length > SHORT_BYTES) return fresh.encrypt(input, iv, aad, into);
    const counters = scratchOf(Math.ceil(input.length / 16) * 16);
    for (let at = 0; at < counters.length; at += 16) {
      counters.set(iv, at);
      counters.writeUInt32BE(counters.readUInt32BE(12) + at / 16, at + 12);
    }
    const output = ecb.encrypt(counters, iv, aad);
    counters.fill(0);
    for (let i = 0; i < input.length; i++) output[i] ^= input[i];
    return output.length > input.length ? output.fill(0, input.length).subarray(0, input.length) : output;
  }
  return { encrypt: apply, decrypt: apply, destroy: ecb.destroy };
}
