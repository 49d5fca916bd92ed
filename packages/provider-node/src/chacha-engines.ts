// The bare ChaCha20 keystream, and XChaCha20 as ChaCha20 under a key derived for each message.
import type { OutputEngine } from '@cipherloom/core';
import { hchacha20 } from './hchacha.ts';
import { freshEngine } from './plain-engines.ts';

const NONCE_BYTES = 12;

export function chachaEngine(key: Uint8Array): OutputEngine {
  const fresh = freshEngine('chacha20', key);
  // OpenSSL's IV is the block counter, little-endian, and then the nonce.
  const counterAndNonce = Buffer.alloc(4 + NONCE_BYTES);
  function encryptFrom(input: Uint8Array, nonce: Uint8Array, block: number, output?: Uint8Array): Uint8Array {
    counterAndNonce.writeUInt32LE(block);
    counterAndNonce.set(nonce, 4);
    return fresh.encrypt(input, counterAndNonce, counterAndNonce, output);
  }
  const apply: OutputEngine['encrypt'] = (input, nonce, _aad, output) => encryptFrom(input, nonce, 0, output);
  return { encrypt: apply, decrypt: apply, encryptFrom };
}

/** `createInner` makes a ChaCha20 engine that reads its key at the start of every message, and never later. */
export function withExtendedNonce(key: Uint8Array, createInner: (key: Uint8Array) => OutputEngine): OutputEngine {
  const subkey = new Uint8Array(32);
  const nonce = new Uint8Array(NONCE_BYTES);
  const { encrypt, decrypt, encryptor, encryptFrom } = createInner(subkey);

  function underSubkey<Result>(longNonce: Uint8Array, run: () => Result): Result {
    hchacha20(key, longNonce, subkey);
    for (let at = 0; at < 8; at++) nonce[4 + at] = longNonce[16 + at];
    try {
      return run();
    } finally {
      subkey.fill(0);
    }
  }

  return {
    encrypt: (input, iv, aad, output) => underSubkey(iv, () => encrypt(input, nonce, aad, output)),
    decrypt: (input, iv, aad, output) => underSubkey(iv, () => decrypt(input, nonce, aad, output)),
    encryptor: encryptor && ((iv, aad) => underSubkey(iv, () => encryptor(nonce, aad))),
    encryptFrom:
      encryptFrom && ((input, iv, block, output) => underSubkey(iv, () => encryptFrom(input, nonce, block, output))),
  };
}
