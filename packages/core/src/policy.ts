// What each policy refuses to write. Only `fips` also refuses to read.
import type { CipherDescription } from './cipher.ts';
import { fail } from './errors.ts';
import { didYouMean } from './suggest.ts';

export type Policy = 'safe' | 'strict' | 'legacy' | 'fips';

const POLICIES = ['safe', 'strict', 'legacy', 'fips'];

/** Checks a policy name. The default is `safe`. */
export function parsePolicy(name: unknown = 'safe'): Policy {
  if (typeof name !== 'string') fail('INVALID_CONFIG', `A policy is one of the names ${POLICIES.join(', ')}`);
  if (POLICIES.includes(name)) return name as Policy;
  return fail('INVALID_CONFIG', `Unknown policy "${name}".${didYouMean(name, POLICIES)}`);
}

const refusal = (policy: Policy, why: string, instead: string, allowedBy: Policy): string =>
  `The ${policy} policy refuses this: ${why}. Use ${instead} instead, or opt in with policy: '${allowedBy}'.`;

/** Guards the writing of anything weak: throws POLICY, saying why and what to use instead, unless the policy is `legacy`. */
export function requireLegacy(policy: Policy, why: string, instead: string): void {
  if (policy !== 'legacy') fail('POLICY', refusal(policy, why, instead, 'legacy'));
}

/** Guards the writing of what is unauthenticated or short of full strength: throws POLICY if the policy is `strict`. */
export function refuseUnderStrict(policy: Policy, why: string, instead: string): void {
  if (policy === 'strict') fail('POLICY', refusal(policy, why, instead, 'safe'));
}

const FULL_KEY_BYTES = 16;
const FULL_BLOCK_BYTES = 16;
const FULL_TAG_BYTES = 16;
const FULL_NONCE_BYTES = 12;

/** How a cipher is about to be used. */
export interface Use {
  readonly description: CipherDescription;
  /** Of one key, where the mode takes two. */
  readonly keySize: number;
  /** Whether the mode is safe without a nonce. */
  readonly deterministic?: boolean;
  /** Whether the caller authenticates the ciphertext itself. */
  readonly externalMac?: boolean;
}

function whyUnsafe({ description, keySize }: Use): string | undefined {
  const { cipher, mode, blockSize, strength } = description;
  if (mode === 'ECB') return 'ECB shows which blocks of a message are equal';
  if (strength === 'broken') return `${cipher} is broken`;
  if (blockSize > 1 && blockSize < FULL_BLOCK_BYTES)
    return `the ${blockSize}-byte blocks of ${cipher} collide too soon`;
  if (strength === 'weak') return `${cipher} is weak`;
  if (keySize < FULL_KEY_BYTES) return `a ${keySize}-byte key can be guessed`;
  return undefined;
}

function whyNotStrict({ description, deterministic, externalMac }: Use, ivLength: number): string | undefined {
  const { name, cipher, strength, authenticated, tagLength = 0 } = description;
  if (strength === 'unrated') return `the provider of ${cipher} does not state its strength`;
  if (!authenticated) return externalMac ? undefined : `${name} does not detect changes to the ciphertext`;
  if (deterministic) return undefined;
  if (tagLength < FULL_TAG_BYTES) return `a tag of ${tagLength} bytes is short of the full ${FULL_TAG_BYTES}`;
  if (ivLength < FULL_NONCE_BYTES) return `an IV of ${ivLength} bytes is short of the usual ${FULL_NONCE_BYTES}`;
  return undefined;
}

/** Why the policy forbids encrypting, if it does. */
export function encryptRefusal(
  policy: Policy,
  use: Use,
  ivLength: number = use.description.ivSize,
): string | undefined {
  if (policy === 'legacy') return undefined;
  const unsafe = whyUnsafe(use);
  if (unsafe) return refusal(policy, unsafe, 'aes-256-gcm', 'legacy');
  const notStrict = policy === 'strict' ? whyNotStrict(use, ivLength) : undefined;
  return notStrict && refusal(policy, notStrict, 'aes-256-gcm with its default tag and a 12-byte IV', 'safe');
}

// NIST SP 800-38A to F. Triple DES is approved only to decrypt, which its block size enforces.
const FIPS_CIPHERS = ['AES', 'DES_EDE'];
const FIPS_MODES = ['ECB', 'CBC', 'CTR', 'CFB', 'CFB1', 'CFB8', 'OFB', 'GCM', 'CCM', 'XTS', 'KW', 'KWP'];

export const fipsApproves = (cipher: string, mode: string): boolean =>
  FIPS_CIPHERS.includes(cipher) && FIPS_MODES.includes(mode);
