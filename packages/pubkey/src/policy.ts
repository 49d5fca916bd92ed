import { getFips } from 'node:crypto';
import { type Policy, parsePolicy, requireLegacy } from '@cipherloom/core';
import { fail } from './errors.ts';

export function parseKeyPolicy(name: Policy | undefined): Policy {
  const policy = parsePolicy(name);
  if (policy === 'fips' && !getFips()) {
    fail('POLICY', 'The fips policy needs OpenSSL in FIPS mode, which this Node is not in: see its --enable-fips flag');
  }
  return policy;
}

/** Guards generating, signing and encrypting. */
export function requireStrongSize(policy: Policy, bits: number): void {
  if (bits < 2048) requireLegacy(policy, `a ${bits}-bit key is too small`, 'a key of 2048 bits or more');
}

/** Guards, in either direction, what NIST does not approve or what would run outside OpenSSL's FIPS module. */
export function refuseUnderFips(policy: Policy, what: string): void {
  if (policy === 'fips') fail('POLICY', `The fips policy refuses ${what}. Use policy: 'safe' to allow it.`);
}

/** SHA-1, SHA-2 and SHA-3: what NIST approves, and OpenSSL signs with. */
export const isSha = (hash: string): boolean => /^sha\d/.test(hash);
