// The small steps by which programs turn a secret into a key of the right size.
import { CipherloomError } from '@cipherloom/core';
import { didYouMean, normalizeName } from '@cipherloom/core/bytes';
import { type DigestName, digestInfo, hash, listDigests } from '@cipherloom/digest';
import * as field from '../contract/fields.ts';
import { latin1 } from '../encoding/text.ts';
import { decodeDigits, encode } from '../layout/encoders.ts';

export interface PasswordOrKey {
  readonly password?: string | Uint8Array;
  readonly key?: Uint8Array;
}

export const passwordOrKey: field.Fields<PasswordOrKey> = { password: field.textOrBytes, key: field.key };

export function secretOf(name: string, { password, key }: field.Parsed<PasswordOrKey>): Uint8Array {
  if (password && key) field.misconfigured(`Give ${name} a password or a key, not both`);
  return key ?? password ?? field.misconfigured(`The ${name} format needs a password`);
}

/** Fills with zeros, or cuts. */
export function fitTo(bytes: Uint8Array, size: number): Uint8Array {
  const fitted = new Uint8Array(size);
  fitted.set(bytes.subarray(0, size));
  return fitted;
}

export const invalidKey = (message: string): CipherloomError => new CipherloomError('INVALID_KEY', message);

/** The bytes that a secret spells, if it is in that encoding. */
export function decodeSecret(encoding: 'hex' | 'base64', secret: Uint8Array): Uint8Array | undefined {
  try {
    const hasPrefix = encoding === 'hex' && /^0x/i.test(latin1(secret.subarray(0, 2)));
    return decodeDigits(encoding, secret.subarray(hasPrefix ? 2 : 0), 'The secret');
  } catch {
    return undefined;
  }
}

const FORMS = { '': undefined, '-hex': 'hex', '-hex-upper': 'HEX', '-base64': 'base64' } as const;

/** A digest as its bytes, such as `sha256`, or as text, such as `sha256-hex`. */
export type HashForm = `${DigestName}${keyof typeof FORMS}`;

export function splitHashForm(name: string): { digest: string; form: keyof typeof FORMS } {
  const form = (/-(?:hex|hex-upper|base64)$/.exec(name)?.[0] ?? '') as keyof typeof FORMS;
  return { digest: name.slice(0, name.length - form.length), form };
}

export function hashAs(name: string, data: Uint8Array): Uint8Array {
  const { digest, form } = splitHashForm(name);
  const encoder = FORMS[form];
  return encoder ? encode(encoder, hash(digest, data)) : hash(digest, data);
}

/** How many bytes `hashAs` gives. */
export function hashFormSize(name: string): number {
  const { digest, form } = splitHashForm(name);
  const { size } = digestInfo(digest);
  return form === '-base64' ? 4 * Math.ceil(size / 3) : form ? 2 * size : size;
}

/** One of some names, or a hash form. */
export function choiceOrHash<const Name extends string = never>(names: readonly Name[]): field.Field<Name | HashForm> {
  return (value, name) => {
    const given = field.text(value, name);
    const named = names.find((known) => normalizeName(known) === normalizeName(given));
    if (named) return named;
    const { digest, form } = splitHashForm(given.toLowerCase());
    const found = listDigests().find((known) => normalizeName(known) === normalizeName(digest));
    if (found) return `${found}${form}`;
    const advice = didYouMean(given, [...names, 'md5', 'sha1', 'sha256', 'sha256-hex', 'sha256-base64', 'sha512']);
    return field.misconfigured(`Unknown ${name} ${JSON.stringify(given.slice(0, 40))}.${advice}`);
  };
}

/** Refuses the first of these keys that a recipe has, so that none is ignored in silence. */
export function refuseUnused<Options>(options: Options, names: readonly (keyof Options & string)[], why: string): void {
  const unused = names.find((name) => options[name] !== undefined && options[name] !== false);
  if (unused) field.misconfigured(`${unused} ${why}`);
}
