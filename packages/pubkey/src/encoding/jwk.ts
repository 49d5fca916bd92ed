// RFC 7517 and RFC 7518. JWK has no form for DSA.
import { fromBase64 } from '../bytes.ts';
import { fail } from '../errors.ts';
import { bytesToInteger, integerToBytes } from '../integers.ts';
import { nameNumbers, type ParsedKey, RSA_NUMBERS, type RsaParameters } from '../key-data.ts';
import { unsupportedType } from './structures.ts';

export type RsaJwk = { kty: 'RSA'; n: string; e: string } & {
  [Name in 'd' | 'p' | 'q' | 'dp' | 'dq' | 'qi']?: string;
};

/** A JWK, or a set that holds exactly one. */
export function readJwk(json: object): ParsedKey {
  const keys: unknown[] = 'keys' in json && Array.isArray(json.keys) ? json.keys : [json];
  if (keys.length !== 1) fail('INVALID_KEY', `This JWK set holds ${keys.length} keys: pass the one you want`);
  const jwk: Record<string, unknown> = Object(keys[0]);
  if (jwk.kty === 'EC' || jwk.kty === 'OKP' || jwk.kty === 'oct') unsupportedType(jwk.kty);
  if (jwk.kty !== 'RSA') fail('INVALID_KEY', 'This object is not an RSA key in JWK form: it needs "kty": "RSA"');
  if (jwk.oth) fail('UNSUPPORTED', 'RSA keys with more than two primes are not supported');
  const values = RSA_NUMBERS.map((name) => {
    const text = jwk[name];
    if (text === undefined) return undefined;
    if (typeof text !== 'string') fail('INVALID_KEY', `The JWK's "${name}" must be base64url text`);
    return bytesToInteger(fromBase64(text, `The JWK's "${name}"`));
  });
  return { type: 'rsa', numbers: nameNumbers(RSA_NUMBERS, values) };
}

export function readJwkText(text: string): ParsedKey {
  let json: object;
  try {
    json = JSON.parse(text);
  } catch {
    // The parser's own message would quote the key.
    fail('INVALID_KEY', 'The key looks like a JWK, but is not valid JSON');
  }
  return readJwk(json);
}

export function writeJwk(numbers: RsaParameters): RsaJwk {
  const encode = (value: bigint): string => Buffer.from(integerToBytes(value)).toString('base64url');
  const members = Object.entries(numbers).map(([name, value]) => [name, encode(value)]);
  return { kty: 'RSA', ...Object.fromEntries(members) };
}
