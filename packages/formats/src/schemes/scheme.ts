// Most old formats are a header, a way from it to a key and an IV, and a cipher. A scheme states the first two.
import { type Cipher, type CipherDescription, CipherloomError, type Session, type Spec } from '@cipherloom/core';
import { concatBytes, randomBytes } from '@cipherloom/core/bytes';
import * as field from '../contract/fields.ts';
import type { Context, Safeguards, Scheme } from '../contract/format.ts';
import type { Keys } from '../contract/keys.ts';
import { describeBytes } from '../encoding/describe.ts';
import { invalidInput, latin1, utf8 } from '../encoding/text.ts';
import { NOTHING } from '../streams/sessions.ts';
import { checkFips, checkIterations, type Derivation, deriveKey, weakDerivation } from './derive.ts';

/** A recipe in common terms. The header is the magic, the salt and the IV, each if there is one. */
export interface Plan {
  /** For messages, such as `openssl`. */
  readonly name: string;
  readonly spec: Spec;
  /** Default: the spec's. */
  readonly keySize?: number;
  readonly magic?: 'Salted__' | 'RandomIV';
  /** Bytes of salt in the header. */
  readonly saltLength?: number;
  /** Whether the header holds the IV. */
  readonly ivFirst?: boolean;
  /** Whether the tool itself puts it there, rather than the program that calls the tool. */
  readonly alwaysStoresIv?: boolean;
  /** Random bytes at the end of the header that play no part. */
  readonly unusedLength?: number;
  /** Where the header has none; or, to write, instead of a random one. */
  readonly salt?: Uint8Array;
  readonly iv?: Uint8Array;
  /** Without one, the password is the key. */
  readonly derivation?: Derivation;
  /** Whether the derivation also gives an IV, for when neither header nor recipe has one. */
  readonly derivesIv?: boolean;
  readonly password?: Uint8Array;
  /** Takes the place of password and derivation. */
  readonly key?: Uint8Array;
  /** What else to check when decryption fails. */
  readonly hint: string;
  /** Steps between the user's plaintext and the cipher's. */
  readonly beforeEncrypt?: () => Session;
  readonly afterDecrypt?: () => Session;
  /** Why writing needs the legacy policy, where neither the derivation nor the registry can tell. */
  readonly weakness?: string;
  /** Where the registry has no such cipher, and `spec` only gives its sizes. */
  readonly createCipher?: (key: Uint8Array) => Cipher;
}

export interface WritableScheme extends Scheme {
  readonly safeguards: Safeguards;
  newHeader(): Uint8Array;
  /** Why writing needs the legacy policy, if it does. The registry judges the cipher. */
  readonly weakness?: string;
}

export interface PasswordOrKey {
  readonly password?: string | Uint8Array;
  readonly key?: Uint8Array;
}

export const passwordOrKey: field.Fields<PasswordOrKey> = { password: field.textOrBytes, key: field.key };

export function secretOf(name: string, { password, key }: field.Parsed<PasswordOrKey>): Uint8Array {
  if (password && key) field.misconfigured(`Give ${name} a password or a key, not both`);
  return key ?? password ?? field.misconfigured(`The ${name} format needs a password`);
}

function checkIv(plan: Plan, { name, ivSize }: CipherDescription, derived: boolean): void {
  if (!plan.iv) {
    if (!ivSize || plan.ivFirst || derived) return;
    field.misconfigured(`This ${plan.name} recipe needs an iv: ${name} takes ${ivSize} bytes, as hex`);
  }
  if (!ivSize) field.misconfigured(`${name} takes no IV: leave iv out`);
  if (plan.iv.length !== ivSize) {
    throw new CipherloomError('INVALID_IV', `${name} takes an iv of ${ivSize} bytes, got ${plan.iv.length}`);
  }
}

function unitOf({ mode, blockSize, padding = 'none' }: CipherDescription): number {
  return padding !== 'none' || /^(ECB|P?CBC)$/.test(mode) ? blockSize : 1;
}

function ivSourceOf({ ivFirst, magic, alwaysStoresIv, iv }: Plan): Keys['ivFrom'] {
  if (ivFirst) return magic || alwaysStoresIv ? 'header' : 'message';
  return iv ? 'recipe' : 'secret';
}

export function createScheme(plan: Plan, context: Context): WritableScheme {
  const { magic = '', saltLength = 0, salt = NOTHING } = plan;
  const description = context.loom.describe(plan.spec);
  // PHP and .NET hand out an IV even for ECB, and programs store it.
  const { unusedLength = plan.ivFirst && description.mode === 'ECB' ? description.blockSize : 0 } = plan;
  const { ivSize } = description;
  const keySize = plan.keySize ?? description.keySize;
  const secret = secretOf(plan.name, plan);
  const derivation = plan.key ? undefined : plan.derivation;
  const ivAt = magic.length + saltLength;
  const headerLength = ivAt + (plan.ivFirst ? ivSize : 0) + unusedLength;
  const derivesIv = Boolean(derivation && plan.derivesIv && !plan.iv && !plan.ivFirst);
  const unit = unitOf(description);

  checkIv(plan, description, derivesIv);
  if (saltLength && plan.salt && salt.length !== saltLength) {
    field.misconfigured(`salt must be ${saltLength} bytes here, got ${salt.length}`);
  }
  if (derivation) {
    checkIterations(derivation.iterations, context.maxIterations);
    checkFips(context.loom, derivation, saltLength || salt.length);
  }

  async function keysFor(message: Uint8Array): Promise<Keys> {
    if (magic && latin1(message.subarray(0, magic.length)) !== magic) {
      throw invalidInput(`This ${plan.name} recipe expects the header "${magic}", but ${describeBytes(message)}`);
    }
    if (message.length < headerLength) {
      throw invalidInput(
        `The input is cut short: it has ${message.length} bytes, and its header takes ${headerLength}`,
      );
    }
    if (!magic && latin1(message.subarray(0, 8)) === 'Salted__') {
      throw invalidInput(`This ${plan.name} recipe expects no header, but ${describeBytes(message)}`);
    }
    const iv = plan.ivFirst && ivSize ? copy(message, ivAt, ivAt + ivSize) : plan.iv;
    if (!derivation) return { key: secret, iv };
    const material = await deriveKey(context, {
      kdf: derivation.kdf,
      digest: derivation.digest,
      iterations: derivation.iterations,
      password: secret,
      salt: saltLength ? copy(message, magic.length, ivAt) : salt,
      keySize,
      ivSize: derivesIv ? ivSize : 0,
    });
    return {
      key: material.slice(0, keySize),
      iv: derivesIv && ivSize ? material.slice(keySize, keySize + ivSize) : iv,
    };
  }

  const freshKey = derivation && saltLength >= 8 && !plan.salt;
  const freshIv = plan.ivFirst && ivSize > 0 && !plan.iv;
  return {
    spec: plan.spec,
    createCipher: plan.createCipher,
    ivFrom: ivSize ? ivSourceOf(plan) : undefined,
    safeguards: {
      authenticated: description.authenticated,
      mode: description.mode,
      padding: description.padding ?? 'none',
      blockSize: description.blockSize,
      ivSize,
      salted: Boolean((saltLength && derivation) || (plan.ivFirst && ivSize)),
      transcoded: plan.afterDecrypt !== undefined,
    },
    description,
    headerLength,
    fits: (length) => length >= headerLength && (length - headerLength) % unit === 0,
    keysFor,
    newHeader: () =>
      concatBytes([
        utf8(magic),
        saltLength ? (plan.salt ?? randomBytes(saltLength)) : NOTHING,
        plan.ivFirst ? (plan.iv ?? randomBytes(ivSize)) : NOTHING,
        unusedLength ? randomBytes(unusedLength) : NOTHING,
      ]),
    weakness:
      plan.weakness ||
      (derivation ? weakDerivation(derivation, secret) : !plan.key && 'the password itself is the key') ||
      (freshKey || freshIv ? undefined : 'without a random salt of 8 bytes or a random IV, messages share key and IV'),
  };
}

/** `slice` would not do: a Buffer's shares memory. */
const copy = (bytes: Uint8Array, start: number, end: number): Uint8Array =>
  Uint8Array.prototype.slice.call(bytes, start, end);
