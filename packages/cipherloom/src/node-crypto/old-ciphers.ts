// The ciphers of OpenSSL's legacy provider, served by the registry.
import type { Cipher, Registry } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { createLoom } from '../loom.ts';
import { invalidKeyLength } from './errors.ts';

const inFourModes = (stem: string): string[] => ['cbc', 'cfb', 'ecb', 'ofb'].map((mode) => `${stem}-${mode}`);

export const oldCipherNames = (): string[] => [
  ...['bf', 'cast5', 'des', 'idea', 'rc2', 'seed'].flatMap(inFourModes),
  ...['bf', 'blowfish', 'cast', 'cast-cbc', 'des', 'des-cfb1', 'des-cfb8', 'idea', 'seed'],
  ...['rc2', 'rc2-128', 'rc2-40', 'rc2-40-cbc', 'rc2-64', 'rc2-64-cbc', 'rc4', 'rc4-40'],
];

export const isOldCipher = (name: string): boolean => oldCipherNames().includes(name.toLowerCase());

let loom: Registry | undefined;

function legacyLoom(): Registry {
  loom ??= createLoom({ policy: 'legacy' });
  return loom;
}

/** What `getCipherInfo` would say. */
export function sizesOf(name: string): { keyLength: number; ivLength: number } {
  const { keySize, ivSize } = legacyLoom().describe(name);
  return { keyLength: keySize, ivLength: ivSize };
}

/** Where keys vary in length, OpenSSL ignores the bytes past the longest, and CAST5 fills a short one with zeros. */
function fitKey(key: Uint8Array, keySizes: readonly number[]): Uint8Array {
  if (keySizes.includes(key.length)) return key;
  if (keySizes.length === 1 || key.length === 0) throw invalidKeyLength();
  return key.length < keySizes[0]
    ? concatBytes([key, new Uint8Array(keySizes[0] - key.length)])
    : key.subarray(0, keySizes.at(-1));
}

/** Without padding, which Node lets a caller switch on and off until the end of the message. */
export function openOldCipher(name: string, key: Uint8Array): Cipher {
  const { cipher, mode, effectiveKeyBits, keySizes } = legacyLoom().describe(name);
  return legacyLoom().cipher({ cipher, mode, effectiveKeyBits, padding: 'none' }, fitKey(key, keySizes));
}
