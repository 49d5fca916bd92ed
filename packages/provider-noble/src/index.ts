import type { Algorithm, BlockDefinition, CipherDefinition, CipherEngine, Provider } from '@cipherloom/core';
import { cbc, cfb, ctr, ecb, gcm } from '@noble/ciphers/aes.js';
import { chacha20poly1305, xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { xsalsa20poly1305 } from '@noble/ciphers/salsa.js';

/** A noble cipher object encrypts once, so each message gets its own. */
type Start = (
  key: Uint8Array,
  iv: Uint8Array,
  aad: Uint8Array,
) => Record<'encrypt' | 'decrypt', (data: Uint8Array) => Uint8Array>;

const UNPADDED = { disablePadding: true };

const aes: Algorithm = {
  name: 'AES',
  blockSize: 16,
  keySizes: [16, 24, 32],
  defaultRounds: 10,
  strength: 'strong',
  allowedRounds: (keySize) => [keySize / 4 + 6, keySize / 4 + 6],
};

const streamCipher = (name: string, ivSize: number): Algorithm => ({
  name,
  ivSize,
  blockSize: 1,
  keySizes: [32],
  defaultRounds: 20,
  strength: 'strong',
  allowedRounds: () => [20, 20],
});

function engine(start: Start, key: Uint8Array): CipherEngine {
  return {
    encrypt: (input, iv, aad) => start(key, iv, aad).encrypt(input),
    decrypt(input, iv, aad) {
      try {
        return start(key, iv, aad).decrypt(input);
      } catch (error) {
        // noble tells a wrong tag from its other failures only by the message.
        if (/invalid tag/.test((error as Error).message)) return undefined;
        throw error;
      }
    },
  };
}

const whole = (algorithm: Algorithm, mode: string, start: Start): CipherDefinition => ({
  ...algorithm,
  mode,
  create: (key) => engine(start, key),
});

// noble's keyed block functions are marked unstable, so this goes through ECB and pays a key schedule for each call.
const aesBlocks: BlockDefinition = {
  ...aes,
  create: (key) => ({
    encryptBlocks: (input, output) => output.set(ecb(key, UNPADDED).encrypt(input)),
    decryptBlocks: (input, output) => output.set(ecb(key, UNPADDED).decrypt(input)),
  }),
};

export const noble: Provider = {
  name: 'noble',
  blocks: [aesBlocks],
  ciphers: [
    whole(aes, 'ECB', (key) => ecb(key, UNPADDED)),
    whole(aes, 'CBC', (key, iv) => cbc(key, iv, UNPADDED)),
    whole(aes, 'CTR', (key, iv) => ctr(key, iv)),
    whole(aes, 'CFB', (key, iv) => cfb(key, iv)),
    {
      ...whole(aes, 'GCM', gcm),
      acceptsIv: (length) => length >= 8,
      unavailable: (_keySize, { tagLength }) => (tagLength === 16 ? undefined : 'has GCM only with a 16-byte tag'),
    },
    whole(streamCipher('ChaCha20', 12), 'Poly1305', chacha20poly1305),
    whole(streamCipher('XChaCha20', 24), 'Poly1305', xchacha20poly1305),
    whole(streamCipher('XSalsa20', 24), 'Poly1305', (key, iv) => xsalsa20poly1305(key, iv)),
  ],
};
