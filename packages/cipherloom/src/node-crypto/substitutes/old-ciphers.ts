// The ciphers of OpenSSL's legacy provider, served by our own providers.
import { type Cipher, type CipherSpec, createRegistry, type Registry } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { allModes } from '@cipherloom/modes';
import { defaultProviders } from '#providers';
import { invalidKeyLength } from './errors.ts';

interface OldCipher {
  readonly spec: CipherSpec;
  readonly keySizes: readonly number[];
  readonly keyLength: number;
  readonly ivLength: number;
}

let registry: Registry | undefined;
const known = new Map<string, OldCipher>();

/** Without the OpenSSL provider, whose calls to node:crypto could lead back here. */
function ownProviders(): Registry {
  const isOwn = ({ name }: { name: string }): boolean => name === 'wasm' || name === 'js';
  registry ??= createRegistry({ providers: defaultProviders.filter(isOwn), modes: allModes, policy: 'legacy' });
  return registry;
}

function describe(name: string): OldCipher {
  let old = known.get(name);
  if (!old) {
    const { cipher, mode, effectiveKeyBits, keySizes, keySize, ivSize } = ownProviders().describe(name);
    // Without padding, which Node lets a caller switch on and off until the end of the message.
    old = { spec: { cipher, mode, effectiveKeyBits, padding: 'none' }, keySizes, keyLength: keySize, ivLength: ivSize };
    known.set(name, old);
  }
  return old;
}

/** What `getCipherInfo` would say. */
export const sizesOf: (name: string) => { keyLength: number; ivLength: number } = describe;

/** Where keys vary in length, OpenSSL ignores the bytes past the longest, and CAST5 fills a short one with zeros. */
function fitKey(key: Uint8Array, keySizes: readonly number[]): Uint8Array {
  if (keySizes.includes(key.length)) return key;
  if (keySizes.length === 1 || key.length === 0) throw invalidKeyLength();
  return key.length < keySizes[0]
    ? concatBytes([key, new Uint8Array(keySizes[0] - key.length)])
    : key.subarray(0, keySizes.at(-1));
}

export function openOldCipher(name: string, key: Uint8Array): Cipher {
  const { spec, keySizes } = describe(name);
  return ownProviders().cipher(spec, fitKey(key, keySizes));
}
