// From a caller's options to a codec. Nothing here knows a format: each function is given the ones in play.
import { CipherloomError, type Registry } from '@cipherloom/core';
import { didYouMean, isBytes, normalizeName } from '@cipherloom/core/bytes';
import * as field from '../contract/fields.ts';
import type { Codec, Format } from '../contract/format.ts';
import type { KeyCache } from '../contract/keys.ts';
import { ENCODINGS } from '../encoding/detect.ts';
import type { Encoded } from '../encoding/output.ts';
import { rememberLast } from './last-key.ts';

export interface Limits {
  /** More key derivation than this is refused at once. Default: 5,000,000. */
  readonly maxIterations?: number;
}

/** The options that all formats share. */
export interface SharedOptions extends Encoded, Limits {
  readonly format?: string;
  /** Formats of your own. Each comes before the built-in ones, and replaces any of the same name. */
  readonly formats?: readonly Format[];
  readonly loom: Registry;
}

interface Settings extends Omit<SharedOptions, 'format'> {
  readonly format?: Format;
  /** The caller's, then the built-in ones. */
  readonly formats: readonly Format[];
}

export const MAX_ITERATIONS = 5_000_000;

export function findFormat(formats: readonly Format[], value: unknown): Format {
  const given = field.text(value, 'format');
  const found =
    formats.find(({ name }) => name === given) ??
    formats.find(({ name }) => normalizeName(name) === normalizeName(given));
  if (found) return found;
  const names = formats.map(({ name }) => name);
  const advice = names.length ? didYouMean(given, names) : ' Import it, and pass it in formats.';
  throw new CipherloomError('UNKNOWN_ALGORITHM', `Unknown format ${JSON.stringify(given.slice(0, 40))}.${advice}`);
}

const isFormat = (value: Partial<Format> | undefined): boolean =>
  typeof value?.name === 'string' && typeof value.prepare === 'function' && Boolean(value.fields && value.secrets);

export function withOwn(builtIn: readonly Format[], own: unknown): readonly Format[] {
  if (own === undefined) return builtIn;
  if (!Array.isArray(own) || !own.every(isFormat)) {
    field.misconfigured('formats must be a list of objects, each with a name, fields, secrets and prepare()');
  }
  const names = own.map(({ name }: Format) => normalizeName(name));
  const repeated = own.find((_, index) => names.indexOf(names[index]) < index);
  if (repeated) field.misconfigured(`Two of the formats are named ${JSON.stringify(repeated.name)}`);
  return [...own, ...builtIn.filter(({ name }) => !names.includes(normalizeName(name)))];
}

const RECIPE_FIELDS = { format: field.text, encoding: field.choice(ENCODINGS), lineLength: field.count(0, 2 ** 20) };

const CALL_FIELDS = {
  ...RECIPE_FIELDS,
  formats: () => undefined,
  maxIterations: field.count(1, Number.MAX_SAFE_INTEGER),
  loom: (value: unknown) =>
    typeof (value as Registry | null)?.describe === 'function' ? value : field.wrongType('loom', 'a registry', value),
};

function checkObject(value: unknown, what: string, example: string): asserts value is Record<string, unknown> {
  if (typeof value !== 'object' || !value || Array.isArray(value) || isBytes(value)) {
    field.misconfigured(`${what} must be an object such as ${example}`);
  }
}

/** Checks the keys and types of a recipe, and spells its format as the format does. */
export function checkRecipe(formats: readonly Format[], value: unknown): { readonly format: string } {
  checkObject(value, 'A recipe', '{ "format": "openssl" }');
  if (value.format === undefined) {
    field.misconfigured(`A recipe needs a format: ${formats.map(({ name }) => name).join(', ')}`);
  }
  const { name: format, fields, secrets } = findFormat(formats, value.format);
  const secret = Object.keys(secrets).find((name) => value[name] !== undefined && !Object.hasOwn(fields, name));
  if (secret) field.misconfigured(`A recipe holds no secret: give the ${secret} separately`);
  field.parseFields(value, { ...fields, ...RECIPE_FIELDS }, `the ${format} recipe`);
  return { ...value, format };
}

export function parseSettings(builtIn: readonly Format[], options: SharedOptions): Settings {
  checkObject(options, 'The options', '{ password }');
  if (!options.loom) field.misconfigured('The options need a loom: the registry that runs the ciphers');
  const shared = Object.entries(options).filter(([name]) => Object.hasOwn(CALL_FIELDS, name));
  const parsed = field.parseFields(Object.fromEntries(shared), CALL_FIELDS, 'the options');
  const formats = withOwn(builtIn, options.formats);
  const format = options.format === undefined ? undefined : findFormat(formats, options.format);
  return { ...parsed, loom: options.loom, formats, format };
}

/** `cache` lets a caller that tries many recipes share derived keys among them. */
export function createCodec(format: Format, options: SharedOptions, cache: KeyCache = rememberLast()): Codec {
  const { name, fields, secrets } = format;
  const what = options.format ? `the options of the ${name} format` : `the options of ${name}, as no format is named`;
  const parsed = field.parseFields(options, { ...fields, ...secrets, ...CALL_FIELDS }, what);
  return format.prepare(parsed, { loom: options.loom, maxIterations: options.maxIterations ?? MAX_ITERATIONS, cache });
}
