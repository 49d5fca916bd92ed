import { type Comparison, compareProviders } from '@cipherloom/conformance';
import type { CipherListing } from '@cipherloom/core';
import { concatBytes, randomBytes } from '@cipherloom/core/bytes';
import { type CipherSpec, createLoom, type Explanation } from 'cipherloom';

const loom = createLoom();

export const listCiphers = (): CipherListing[] => loom.list();

export const explain = (spec: CipherSpec): Explanation => loom.explain(spec);

export function compare(spec: CipherSpec, providers: string[]): Promise<Comparison> {
  const mebibyte = concatBytes(Array.from({ length: 16 }, () => randomBytes(65_536)));
  return compareProviders(createLoom({ providers, policy: 'legacy' }), spec, mebibyte);
}
