import { type CipherSpec, createLoom, type Explanation } from 'cipherloom';
import { type Comparison, compareProviders } from 'cipherloom/conformance';
import type { CipherListing } from 'cipherloom/core';
import { randomBytes, toHex } from 'cipherloom/core/bytes';

const loom = createLoom();

export const listCiphers = (): CipherListing[] => loom.list();

export const explain = (spec: CipherSpec): Explanation => loom.explain(spec);

export function compare(spec: CipherSpec, providers: string[]): Promise<Comparison> {
  // CFB1 runs the cipher once for every bit.
  const message = randomBytes(spec.mode === 'CFB1' ? 4096 : 65_536);
  return compareProviders(createLoom({ providers, policy: 'legacy' }), spec, message);
}

export interface Encrypted {
  readonly key: string;
  readonly iv: string;
  /** Each backend's ciphertext. All three are hex. */
  readonly ciphertexts: readonly (readonly [provider: string, ciphertext: string])[];
}

export async function encryptOnEach(spec: CipherSpec, providers: string[], text: string): Promise<Encrypted> {
  const chosen = createLoom({ providers, policy: 'legacy' });
  const { keySize, ivSize } = chosen.describe(spec);
  const [key, iv, data] = [randomBytes(keySize), randomBytes(ivSize), new TextEncoder().encode(text)];
  const ciphertexts: [string, string][] = [];
  for (const provider of providers) {
    const cipher = chosen.cipher(spec, key, { provider });
    ciphertexts.push([provider, toHex(await cipher.encryptAsync(data, ivSize > 0 ? { iv } : {}))]);
  }
  return { key: toHex(key), iv: toHex(iv), ciphertexts };
}
