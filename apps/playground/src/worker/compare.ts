import { type CipherSpec, createLoom, type Explanation } from 'cipherloom';
import { type Comparison, compareProviders } from 'cipherloom/conformance';
import type { CipherListing } from 'cipherloom/core';
import { randomBytes } from 'cipherloom/core/bytes';

const loom = createLoom();

export const listCiphers = (): CipherListing[] => loom.list();

export const explain = (spec: CipherSpec): Explanation => loom.explain(spec);

export function compare(spec: CipherSpec, providers: string[]): Promise<Comparison> {
  // CFB1 runs the cipher once for every bit.
  const message = randomBytes(spec.mode === 'CFB1' ? 4096 : 65_536);
  return compareProviders(createLoom({ providers, policy: 'legacy' }), spec, message);
}
