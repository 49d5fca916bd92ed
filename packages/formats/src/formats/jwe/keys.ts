// Keys for JWE: bytes, or JSON Web Keys (RFC 7517) alone or in a set.
import { CipherloomError } from '@cipherloom/core';
import { checkBytes, decodeText, isBytes, randomBytes, toHex } from '@cipherloom/core/bytes';
import type { Field } from '../../contract/fields.ts';
import { base64url } from '../../encoding/strict-base64.ts';
import { latin1, utf8 } from '../../encoding/text.ts';
import { isObject, label, parseJson } from './header.ts';

export interface Jwk {
  readonly kty: string;
  readonly k: string;
  readonly kid?: string;
  readonly use?: string;
  readonly alg?: string;
}

/** Keys by their `kid`; or a JWK or JWK set, parsed or as the content of its file. */
export type KeyRing =
  Readonly<Record<string, Uint8Array>> | Jwk | { readonly keys: readonly Jwk[] } | string | Uint8Array;

export interface NamedKey {
  readonly kid?: string;
  readonly key: Uint8Array;
}

export interface Ring {
  readonly entries: readonly NamedKey[];
  /** Whether the first is the one to encrypt with. An object has no usable order: it sorts names such as "2026". */
  readonly ordered: boolean;
}

const KEY_SIZE = 32;

function invalidKey(message: string): never {
  throw new CipherloomError('INVALID_KEY', message);
}

function sized(key: unknown): Uint8Array {
  checkBytes(key, 'A JWE key', 'INVALID_KEY');
  if (key.length !== KEY_SIZE) invalidKey(`A JWE key has ${KEY_SIZE} bytes, got ${key.length}`);
  return new Uint8Array(key);
}

function fromJwk(jwk: unknown): NamedKey {
  if (!isObject(jwk) || jwk.kty !== 'oct' || typeof jwk.k !== 'string') {
    invalidKey('A JWK must be a symmetric key, with "kty": "oct" and "k"');
  }
  const { use = 'enc', alg = 'dir', kid } = jwk;
  if (use !== 'enc' || (alg !== 'dir' && alg !== 'A256GCM')) {
    invalidKey('The "use" or "alg" of a JWK reserves it for something other than "dir" with "A256GCM"');
  }
  const key = base64url.decode(utf8(jwk.k)) ?? invalidKey('The "k" of a JWK must be base64url without padding');
  return { kid: kid === undefined ? undefined : label(kid, 'kid'), key: sized(key) };
}

export const oneKey: Field<NamedKey> = (value) =>
  isObject(value) && 'kty' in value ? fromJwk(value) : { key: sized(value) };

function parseKeyFile(content: string | Uint8Array): unknown {
  if (isBytes(content) && content.length === KEY_SIZE) invalidKey('Give a single key as key, not as keys');
  const text = (isBytes(content) ? decodeText(content, 'The key file') : content).trim();
  if (text.includes('AGE-SECRET-KEY-')) invalidKey('The key file holds an age identity, and JWE takes a JWK');
  return parseJson(text) ?? invalidKey('The key file is not JSON: it should hold a JWK or a JWK set');
}

export const keyRing: Field<Ring> = (value, name) => {
  const ring = typeof value === 'string' || isBytes(value) ? parseKeyFile(value) : value;
  if (!isObject(ring)) invalidKey(`${name} must be keys by their kid, a JWK, or a JWK set such as { "keys": [...] }`);
  const jwks = Array.isArray(ring.keys) ? ring.keys : typeof ring.kty === 'string' ? [ring] : undefined;
  const entries =
    jwks?.map(fromJwk) ?? Object.entries(ring).map(([kid, key]) => ({ key: sized(key), kid: label(kid, 'kid') }));
  if (entries.length === 0) invalidKey('The key ring holds no key');
  const kids = entries.flatMap(({ kid }) => kid ?? []);
  const repeated = kids.find((kid, index) => kids.indexOf(kid) < index);
  if (repeated) invalidKey(`Two keys in the ring have the kid ${JSON.stringify(repeated)}`);
  return { entries, ordered: jwks !== undefined || entries.length === 1 };
};

/** A new key as a JWK. Its `kid` is random unless given. */
export function generateJweKey(kid: string = toHex(randomBytes(4))): Jwk {
  return { kty: 'oct', kid: label(kid, 'kid'), use: 'enc', k: latin1(base64url.encode(randomBytes(KEY_SIZE))) };
}
