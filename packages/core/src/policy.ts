import type { CipherDescription } from './cipher.ts';
import { fail } from './errors.ts';
import { didYouMean } from './suggest.ts';

export type Policy = 'safe' | 'legacy' | 'fips';

const POLICIES = ['safe', 'legacy', 'fips'];

/** Checks a policy name. The default is `safe`. */
export function parsePolicy(name: unknown = 'safe'): Policy {
  if (POLICIES.includes(name as string)) return name as Policy;
  return fail('INVALID_CONFIG', `Unknown policy "${name}".${didYouMean(name as string, POLICIES)}`);
}

const refusal = (policy: Policy, why: string, instead: string): string =>
  `The ${policy} policy refuses this: ${why}. Use ${instead} instead, or opt in with policy: 'legacy'.`;

/** Guards the writing of anything weak: throws POLICY, saying why and what to use instead, unless the policy is `legacy`. */
export function requireLegacy(policy: Policy, why: string, instead: string): void {
  if (policy !== 'legacy') fail('POLICY', refusal(policy, why, instead));
}

/** Why the policy forbids encrypting, if it does. */
export function encryptRefusal(policy: Policy, spec: CipherDescription, keySize: number): string | undefined {
  const { cipher, blockSize, strength } = spec;
  const why =
    (spec.mode === 'ECB' && 'ECB shows which blocks of a message are equal') ||
    (strength === 'broken' && `${cipher} is broken`) ||
    (blockSize > 1 && blockSize < 16 && `the ${blockSize}-byte blocks of ${cipher} collide too soon`) ||
    (strength === 'weak' && `${cipher} is weak`) ||
    (keySize < 16 && `a ${keySize}-byte key can be guessed`);
  return why && policy !== 'legacy' ? refusal(policy, why, 'aes-256-gcm') : undefined;
}

/** NIST SP 800-38A to E. Triple DES is approved only to decrypt, which its block size enforces. */
export const fipsApproves = (cipher: string, mode: string): boolean =>
  /^(AES|DES_EDE) (ECB|CBC|CTR|CFB[18]?|OFB|GCM|CCM|XTS)$/.test(`${cipher} ${mode}`);
