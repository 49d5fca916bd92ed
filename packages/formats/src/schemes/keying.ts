// From a plan's secret, and a message's salt and IV, to the keys for that message.
import { type CipherDescription, CipherloomError } from '@cipherloom/core';
import { misconfigured } from '../contract/fields.ts';
import type { Context, Keys } from '../contract/keys.ts';
import type { Parts } from '../layout/layout.ts';
import { NOTHING } from '../streams/sessions.ts';
import { checkFips, checkIterations, deriveKey, isFipsDigest, weakDerivation } from './derive.ts';
import type { Framing } from './framing.ts';
import type { KeySet, Plan } from './plan.ts';
import { fitTo, secretOf } from './secrets.ts';

export interface Keying {
  keysFor(parts: Parts): Promise<KeySet>;
  readonly ivFrom: Keys['ivFrom'];
  /** Whether each message has its own salt or IV. */
  readonly salted: boolean;
  /** Why writing needs the legacy policy, if it does. The registry judges the cipher. */
  readonly weakness?: string;
}

export const SHORTEST_KEY = 16;
const SHORTEST_SALT = 8;
const SHORTEST_RANDOM_IV = 12;

/** Modes that are made to be used without a fresh IV. */
const NEEDS_NO_IV = ['SIV', 'KW', 'KWP'];

export const needsIv = ({ mode, ivSize, ivSizes }: CipherDescription): boolean =>
  ivSize > 0 && !ivSizes?.includes(0) && !NEEDS_NO_IV.includes(mode);

/** Why an IV in the message is too short to write, unless a salt gives each message its own key. */
export function weakRandomIv(ivLength: number, saltLength = 0): string | undefined {
  const repeats = ivLength < SHORTEST_RANDOM_IV && saltLength < SHORTEST_SALT;
  return repeats ? `random IVs of ${ivLength} bytes repeat too soon` : undefined;
}

function checkIv(plan: Plan, description: CipherDescription, framing: Framing, derived: boolean): void {
  const { name, ivSize, ivSizes, authenticated } = description;
  const { ivLength } = framing;
  if (!ivSize && !ivSizes?.some(Boolean) && (plan.iv || plan.ivLength))
    misconfigured(`${name} takes no IV: leave iv out`);
  const refuse = (wanted: number, got: number): never => {
    const mayBeText = plan.iv?.length === got && wanted === 2 * got;
    const advice = mayBeText ? `. If it is ${wanted} characters of text and not hex, start it with "text:"` : '';
    throw new CipherloomError('INVALID_IV', `${name} takes an iv of ${wanted} bytes, got ${got}${advice}`);
  };
  if (ivLength !== ivSize && !plan.ivIsNonce && !(ivSizes?.includes(ivLength) ?? authenticated))
    refuse(ivSize, ivLength);
  if (plan.iv && plan.iv.length !== ivLength) refuse(ivLength, plan.iv.length);
  if (needsIv(description) && !plan.iv && !framing.holds('iv') && !derived) {
    misconfigured(`This ${plan.name} recipe needs an iv: ${name} takes ${ivSize} bytes, as hex`);
  }
}

function ivSourceOf({ magic, alwaysStoresIv, iv }: Plan, framing: Framing): Keys['ivFrom'] {
  if (!framing.ivLength) return undefined;
  if (framing.holds('iv')) return magic || alwaysStoresIv ? 'header' : 'message';
  return iv ? 'recipe' : 'secret';
}

export function createKeying(plan: Plan, description: CipherDescription, framing: Framing, context: Context): Keying {
  const { saltLength = 0, keySize = description.keySize } = plan;
  const secret = secretOf(plan.name, plan);
  const derivation = plan.key && !plan.derivesFromKey ? undefined : plan.derivation;
  const storesIv = framing.holds('iv');
  const derivesIv = Boolean(plan.derivesIv && (derivation || plan.keysFrom) && !plan.iv && !storesIv);
  const ivSize = derivesIv && !plan.keysFrom ? framing.ivLength : 0;
  // SP 800-56C approves HKDF for a key, though not for a password.
  const isApproved = plan.key && derivation?.kdf === 'hkdf' && isFipsDigest(derivation.digest);

  checkIv(plan, description, framing, derivesIv);
  if (saltLength && plan.salt && plan.salt.length !== saltLength) {
    misconfigured(`salt must be ${saltLength} bytes here, got ${plan.salt.length}`);
  }
  if (context.loom.policy === 'fips' && plan.mac && !isFipsDigest(plan.mac.digest)) {
    throw new CipherloomError(
      'POLICY',
      `The fips policy has no HMAC with ${plan.mac.digest}. Open it under policy: 'safe'`,
    );
  }
  if (derivation) checkIterations(derivation.iterations, context.maxIterations);
  if (derivation && !isApproved) checkFips(context.loom, derivation, saltLength || (plan.salt?.length ?? 0));

  function split(material: Uint8Array): KeySet {
    if (!derivation) return { key: material };
    return { key: material.slice(0, keySize), iv: ivSize ? material.slice(keySize, keySize + ivSize) : undefined };
  }

  async function keysFor(parts: Parts): Promise<KeySet> {
    // The parts may be views of a stream's chunk, which its source is free to reuse.
    const storedIv = parts.iv ? new Uint8Array(parts.iv) : plan.iv;
    let material = secret;
    if (derivation) {
      const salt = parts.salt ? new Uint8Array(parts.salt) : (plan.salt ?? NOTHING);
      if (!isApproved) checkFips(context.loom, derivation, salt.length);
      // Written out, since a spread with further keys is slow enough on Node 20 to show in a large table.
      const { kdf, digest, iterations, parameters } = derivation;
      const request = { kdf, digest, iterations, parameters, password: secret, salt, keySize, ivSize };
      material = await deriveKey(context, request);
    }
    const { key, iv, macKey } = plan.keysFrom ? await plan.keysFrom(material) : split(material);
    const chosen = storedIv ?? iv;
    return { key, iv: chosen && plan.ivIsNonce ? fitTo(chosen, description.ivSize) : chosen, macKey };
  }

  function weakSecret(): string | undefined {
    if (!plan.key) return derivation ? weakDerivation(derivation, secret) : 'the password itself is the key';
    // The registry sees only the key that is made from it.
    const isRemade = derivation || plan.keysFrom;
    return isRemade && secret.length < SHORTEST_KEY ? `a ${secret.length}-byte key can be guessed` : undefined;
  }

  const freshKey = derivation && saltLength >= SHORTEST_SALT && !plan.salt;
  const freshIv = storesIv && !plan.iv;
  return {
    keysFor,
    ivFrom: ivSourceOf(plan, framing),
    salted: Boolean(saltLength && derivation) || storesIv,
    weakness:
      plan.weakness ||
      weakSecret() ||
      (freshKey || freshIv || NEEDS_NO_IV.includes(description.mode)
        ? undefined
        : 'without a random salt of 8 bytes or a random IV, messages share key and IV'),
  };
}
