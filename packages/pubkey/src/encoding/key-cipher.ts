// What the two kinds of passphrase protection share.
import { CipherloomError, createRegistry, type Policy, type Registry } from '@cipherloom/core';
import { allModes } from '@cipherloom/modes';
import { js } from '@cipherloom/provider-js';
import { node } from '@cipherloom/provider-node';
import { fail } from '../errors.ts';
import { isSequence } from './der.ts';

export const DEFAULT_MAX_ITERATIONS = 2_000_000;

export interface Unlocking {
  readonly passphrase: Uint8Array | undefined;
  readonly maxIterations: number;
  readonly policy: Policy;
}

export interface Locking {
  readonly passphrase: Uint8Array;
  readonly cipher: KeyCipher;
  readonly policy: Policy;
}

export interface CipherSetup {
  readonly cipher: string;
  readonly key: Uint8Array;
  readonly iv?: Uint8Array;
}

export type KeyCipher = `${'aes' | 'camellia'}-${128 | 192 | 256}-cbc` | 'des-ede3-cbc' | 'des-cbc';

/** The ciphers that keys are written with. */
export const CIPHER_OIDS: Readonly<Record<KeyCipher, string>> = {
  'aes-128-cbc': '2.16.840.1.101.3.4.1.2',
  'aes-192-cbc': '2.16.840.1.101.3.4.1.22',
  'aes-256-cbc': '2.16.840.1.101.3.4.1.42',
  'camellia-128-cbc': '1.2.392.200011.61.1.1.1.2',
  'camellia-192-cbc': '1.2.392.200011.61.1.1.1.3',
  'camellia-256-cbc': '1.2.392.200011.61.1.1.1.4',
  'des-ede3-cbc': '1.2.840.113549.3.7',
  'des-cbc': '1.3.14.3.2.7',
};

export const KEY_CIPHERS = Object.keys(CIPHER_OIDS) as KeyCipher[];

export const keyCiphers = (policy: Policy): Registry =>
  createRegistry({ providers: [node, js], modes: allModes, policy });

export const requirePassphrase = ({ passphrase }: Unlocking): Uint8Array =>
  passphrase ?? fail('DECRYPTION_FAILED', 'This key is encrypted, and no passphrase was given');

export function runCipher(
  ciphers: Registry,
  direction: 'encrypt' | 'decrypt',
  { cipher, key, iv }: CipherSetup,
  data: Uint8Array,
): Uint8Array {
  // No standard form of an encrypted key has a tag, so the strict policy has nothing better to ask for.
  const keyed = ciphers.cipher(cipher, key, { externalMac: true });
  try {
    return keyed[direction](data, { iv });
  } finally {
    keyed.destroy();
    key.fill(0);
  }
}

/** These formats have no tag. A wrong passphrase shows as bad padding or, once in 256 tries, as bytes that are not DER. */
export function decryptKey(ciphers: Registry, setup: CipherSetup, data: Uint8Array): Uint8Array {
  try {
    const plain = runCipher(ciphers, 'decrypt', setup, data);
    if (isSequence(plain)) return plain;
  } catch (error) {
    if (!(error instanceof CipherloomError && ['DECRYPTION_FAILED', 'INVALID_INPUT'].includes(error.code))) throw error;
  }
  return fail('DECRYPTION_FAILED', 'The passphrase is wrong, or the encrypted key is damaged');
}
