// Checks for the keys of recipes and options. A field returns the value as its format wants it.
import { CipherloomError } from '@cipherloom/core';
import { checkBytes, didYouMean, fromHex, isBytes, normalizeName } from '@cipherloom/core/bytes';
import { digestInfo } from '@cipherloom/digest';
import { fromBase64Text } from '../encoding/strict-base64.ts';
import { utf8 } from '../encoding/text.ts';

/** Hex in a recipe file, or other text after `text:` or `base64:`. In code, bytes will do too. */
export type Hex = string | Uint8Array;

export type Field<T> = (value: unknown, name: string) => T;

/** Options once checked: all may be absent, and what may be bytes now is. */
export type Parsed<Options> = {
  readonly [K in Exclude<keyof Options, 'format'>]?: Uint8Array extends Options[K] ? Uint8Array : Options[K];
};

export type Fields<Options> = { readonly [K in keyof Parsed<Options>]-?: Field<Parsed<Options>[K]> };

export function misconfigured(message: string): never {
  throw new CipherloomError('INVALID_CONFIG', message);
}

export function invalidKey(message: string): never {
  throw new CipherloomError('INVALID_KEY', message);
}

export function wrongType(name: string, wanted: string, value: unknown): never {
  const given = typeof value === 'number' || value === null ? value : Array.isArray(value) ? 'a list' : typeof value;
  return misconfigured(`${name} must be ${wanted}, got ${given}`);
}

export const text: Field<string> = (value, name) =>
  typeof value === 'string' ? value : wrongType(name, 'text', value);

export const flag: Field<boolean> = (value, name) =>
  typeof value === 'boolean' ? value : wrongType(name, 'true or false', value);

export const count =
  (min: number, max: number): Field<number> =>
  (value, name) =>
    typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max
      ? value
      : wrongType(name, `a whole number from ${min} to ${max}`, value);

export const iterations: Field<number> = (value, name) => count(1, 2 ** 31 - 1)(value, name);

/** One of some names, which ignore case, `-` and `_`. */
export function choice<const Name extends string>(names: readonly Name[]): Field<Name> {
  return (value, name) => {
    const given = text(value, name);
    const found = names.find((known) => normalizeName(known) === normalizeName(given));
    return found ?? misconfigured(`Unknown ${name} ${JSON.stringify(given.slice(0, 40))}.${didYouMean(given, names)}`);
  };
}

export function among<const Value extends number>(values: readonly Value[]): Field<Value> {
  return (value, name) => values.find((known) => known === value) ?? wrongType(name, values.join(' or '), value);
}

export const digest: Field<string> = (value, name) => digestInfo(text(value, name)).name;

export const hex: Field<Uint8Array> = (value, name) => {
  if (isBytes(value)) return new Uint8Array(value);
  if (typeof value !== 'string') wrongType(name, 'hex', value);
  if (value.startsWith('text:')) return utf8(value.slice('text:'.length));
  if (value.startsWith('base64:')) {
    return fromBase64Text(value.slice('base64:'.length)) ?? misconfigured(`${name} is not base64 after "base64:"`);
  }
  const digits = value.replace(/^hex:/, '');
  if (/^(?:[\da-f]{2})*$/i.test(digits)) return fromHex(digits);
  return misconfigured(`${name} must be hex, two digits to a byte, or start with "text:" or "base64:"`);
};

export const textOrBytes: Field<Uint8Array> = (value, name) => {
  if (isBytes(value)) return new Uint8Array(value);
  if (typeof value === 'string') return utf8(value);
  // Not wrongType, which would show a PIN.
  return misconfigured(`${name} must be text or a Uint8Array, got ${value === null ? 'null' : typeof value}`);
};

export const key: Field<Uint8Array> = (value, name) => {
  checkBytes(value, name, 'INVALID_KEY');
  return new Uint8Array(value);
};

/** Checks every key that has a value. */
export function parseFields(
  options: object,
  fields: Readonly<Record<string, Field<unknown>>>,
  what: string,
): Record<string, unknown> {
  const parsed: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(fields, name)) {
      misconfigured(`Unknown key ${JSON.stringify(name)} in ${what}.${didYouMean(name, Object.keys(fields))}`);
    }
    parsed[name] = fields[name](value, name);
  }
  return parsed;
}
