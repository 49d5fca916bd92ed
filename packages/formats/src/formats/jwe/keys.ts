// Keys for JWE: bytes, or JSON Web Keys (RFC 7517) alone or in a set.
import { CipherloomError } from '@cipherloom/core';
import { checkBytes, decodeText, isBytes, randomBytes, toHex } from '@cipherloom/core/bytes';
import type { Field } from '../../contract/fields.ts';
import { base64url, bytesIn } from '../../encoding/strict-base64.ts';
import { latin1, utf8 } from '../../encoding/text.ts';
import { isObject, KEY_SIZES, label, parseJson } from './header.ts';

export interface Jwk {
  readonly kty: string;
  readonly k: string;
  readonly kid?: string;
  readonly use?: string;
  readonly alg?: string;
  readonly key_ops?: readonly string[];
}

/** Keys by their `kid`; or a JWK or JWK set, parsed or as the content of its file. */
export type KeyRing =
  | Readonly<Record<string, Uint8Array>>
  | Jwk
  | { readonly keys: readonly (Jwk | { readonly kty?: string })[] }
  | string
  | Uint8Array;

export interface NamedKey {
  readonly kid?: string;
  readonly key: Uint8Array;
  /** Each is the reason, where there is one. */
  readonly cannotEncrypt?: string;
  readonly cannotDecrypt?: string;
}

export interface Ring {
  readonly entries: readonly NamedKey[];
  /** Whether the first is the one to encrypt with. An object has no usable order: it sorts names such as "2026". */
  readonly ordered: boolean;
  /** Why each foreign key of a JWK set was left out, by its `kid`. */
  readonly skipped?: ReadonlyMap<unknown, string>;
}

const KEY_SIZE = 32;

export function invalidKey(message: string): never {
  throw new CipherloomError('INVALID_KEY', message);
}

const isKeySize = (length: number): boolean => [...KEY_SIZES.values()].includes(length);

function fromBytes(key: unknown, kid?: string, operations: readonly unknown[] = ['encrypt', 'decrypt']): NamedKey {
  checkBytes(key, 'A JWE key', 'INVALID_KEY');
  if (!isKeySize(key.length)) invalidKey(`A JWE key has ${KEY_SIZE} bytes, got ${key.length}`);
  const short =
    key.length < KEY_SIZE ? `Encrypting takes a JWE key of ${KEY_SIZE} bytes, got ${key.length}` : undefined;
  const forbids = (operation: string): string | undefined =>
    operations.includes(operation)
      ? undefined
      : `The "key_ops" of the JWK does not allow "${operation}". If the key is meant for that, add it to the list`;
  return {
    kid,
    key: new Uint8Array(key),
    cannotEncrypt: short ?? forbids('encrypt'),
    cannotDecrypt: forbids('decrypt'),
  };
}

/** Of HMAC keys, and of the keys for AES-CBC with HMAC. */
const isForeignSize = (size: number): boolean => size === 20 || size === 48 || size >= 64;

/** Why a JWK is meant for something else, if it is. One that is meant for us but damaged is never skipped. */
function whyForeign(jwk: unknown): string | undefined {
  // Only a symmetric key has a "k".
  if (!isObject(jwk) || (jwk.kty !== 'oct' && jwk.k === undefined))
    return 'it is not a symmetric key, with "kty": "oct"';
  const { use = 'enc', alg = 'dir', key_ops: operations, k } = jwk;
  if (use !== 'enc' || (alg !== 'dir' && !KEY_SIZES.has(alg))) {
    return 'its "use" or "alg" reserves it for something other than "dir" with AES-GCM';
  }
  if (Array.isArray(operations) && !operations.includes('encrypt') && !operations.includes('decrypt')) {
    return 'its "key_ops" allows neither "encrypt" nor "decrypt"';
  }
  const size = typeof k === 'string' ? bytesIn(k.length) : 0;
  return alg === 'dir' && isForeignSize(size) ? `it has ${size} bytes, not ${KEY_SIZE}` : undefined;
}

function fromJwk(jwk: unknown): NamedKey {
  const foreign = whyForeign(jwk);
  if (foreign) invalidKey(`The JWK cannot be used: ${foreign}`);
  const { kty, k, kid, alg, key_ops: operations } = jwk as Record<string, unknown>;
  if (kty !== 'oct') invalidKey('A JWK with a "k" must be a symmetric key, with "kty": "oct"');
  const key = typeof k === 'string' ? base64url.decode(utf8(k)) : undefined;
  if (!key) invalidKey('The "k" of a JWK must be base64url without padding');
  if (key.length !== (KEY_SIZES.get(alg) ?? key.length)) {
    invalidKey(`A JWK for ${alg} has ${KEY_SIZES.get(alg)} bytes, got ${key.length}`);
  }
  if (operations !== undefined && !Array.isArray(operations)) invalidKey('The "key_ops" of a JWK must be a list');
  return fromBytes(key, kid === undefined ? undefined : label(kid, 'kid'), operations);
}

/** A set may also hold keys for other purposes, which a reader should ignore (RFC 7517, section 5). */
function fromJwkSet(jwks: readonly unknown[]): Ring {
  const skipped = new Map<unknown, string>();
  const entries = jwks.flatMap((jwk) => {
    const foreign = whyForeign(jwk);
    if (!foreign) return fromJwk(jwk);
    skipped.set(isObject(jwk) ? jwk.kid : undefined, foreign);
    return [];
  });
  const [reason] = skipped.values();
  if (entries.length === 0 && reason) invalidKey(`No key of the JWK set can be used. For one of them, ${reason}`);
  return { entries, ordered: true, skipped };
}

/** What `keys` takes and `key` does not: a JWK set, keys by their `kid`, or the text of a key file. */
function isRing(value: unknown): boolean {
  if (typeof value === 'string') return isObject(parseJson(value.trim()));
  return isObject(value) && !isBytes(value) && (Array.isArray(value.keys) || Object.values(value).some(isBytes));
}

export const oneKey: Field<NamedKey> = (value) => {
  if (isObject(value) && 'kty' in value) return fromJwk(value);
  if (isRing(value)) invalidKey('Give a key file or a set of keys as keys, not as key');
  return fromBytes(value);
};

function parseKeyFile(content: string | Uint8Array): unknown {
  if (isBytes(content) && content.length === KEY_SIZE) invalidKey('Give a single key as key, not as keys');
  const text = (isBytes(content) ? decodeText(content, 'The key file') : content).trim();
  if (text.includes('AGE-SECRET-KEY-')) invalidKey('The key file holds an age identity, and JWE takes a JWK');
  return parseJson(text) ?? invalidKey('The key file is not JSON: it should hold a JWK or a JWK set');
}

function toRing(given: Record<string, unknown>): Ring {
  if (Array.isArray(given.keys)) return fromJwkSet(given.keys);
  if (typeof given.kty === 'string') return { entries: [fromJwk(given)], ordered: true };
  return { entries: Object.entries(given).map(([kid, key]) => fromBytes(key, label(kid, 'kid'))), ordered: false };
}

export const keyRing: Field<Ring> = (value, name) => {
  const given = typeof value === 'string' || isBytes(value) ? parseKeyFile(value) : value;
  if (!isObject(given)) invalidKey(`${name} must be keys by their kid, a JWK, or a JWK set such as { "keys": [...] }`);
  const ring = toRing(given);
  const { entries } = ring;
  if (entries.length === 0) invalidKey('The key ring holds no key');
  const kids = entries.flatMap(({ kid }) => kid ?? []);
  const repeated = kids.find((kid, index) => kids.indexOf(kid) < index);
  if (repeated) invalidKey(`Two keys in the ring have the kid ${JSON.stringify(repeated)}`);
  return ring;
};

/** A new key as a JWK. Its `kid` is random unless given. */
export function generateJweKey(kid: string = toHex(randomBytes(4))): Jwk {
  return { kty: 'oct', kid: label(kid, 'kid'), use: 'enc', k: latin1(base64url.encode(randomBytes(KEY_SIZE))) };
}
