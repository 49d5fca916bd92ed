// Runtimes differ in the sizes they take, and can only be asked asynchronously, after a provider has been chosen.
// So this offers what all of them take, and leaves the rest to the next provider.
import type { Algorithm, EngineOptions, Provider } from '@cipherloom/core';
import { AES } from '@cipherloom/core/ciphers';
import { cbc, ctr, gcm } from './engines.ts';

function unavailable(keySize: number, { tagLength = 16 }: EngineOptions): string | undefined {
  if (!globalThis.crypto?.subtle) return 'needs crypto.subtle, which a page has only over HTTPS or on localhost';
  if (keySize === 24) return 'leaves out AES-192, which Chromium lacks';
  return tagLength === 16 ? undefined : 'has GCM only with a 16-byte tag';
}

// Browsers and Node use the processor's AES instructions where it has them.
const aes: Algorithm = { ...AES, technique: 'hardware', unavailable };

/** AES through SubtleCrypto. Serves only `encryptAsync` and `decryptAsync`. */
export const webcrypto: Provider = {
  name: 'webcrypto',
  asyncCiphers: [
    { ...aes, mode: 'GCM', create: gcm, acceptsIv: (length) => length === 12 || length === 16 },
    { ...aes, mode: 'CBC', create: cbc },
    { ...aes, mode: 'CTR', create: ctr },
  ],
};
