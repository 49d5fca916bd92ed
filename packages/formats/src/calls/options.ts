// From a caller's options to a codec.
import { CipherloomError, type Registry } from '@cipherloom/core';
import { didYouMean, isBytes, normalizeName } from '@cipherloom/core/bytes';
import * as field from '../contract/fields.ts';
import type { Codec } from '../contract/format.ts';
import { ENCODINGS } from '../encoding/detect.ts';
import { type Encoded, FORMATS, type NoRecipe, type Recipe, type Secrets } from '../formats/list.ts';
import { type Derive, rememberLast } from '../schemes/derive.ts';

export interface Limits {
  /** More key derivation than this is refused at once. Default: 5,000,000. */
  readonly maxIterations?: number;
}

/** A recipe and its secrets. */
export type RecipeOptions = (Recipe | NoRecipe) & Secrets & Limits;

export type FormatOptions = RecipeOptions & { readonly loom: Registry };

type Settings = Encoded & Limits & { readonly format?: string; readonly loom: Registry };

export const MAX_ITERATIONS = 5_000_000;

export const listFormats = (): Recipe['format'][] => Object.keys(FORMATS) as Recipe['format'][];

function formatName(value: unknown): string {
  const given = field.text(value, 'format');
  const name = listFormats().find((known) => normalizeName(known) === normalizeName(given));
  if (name) return name;
  const shown = JSON.stringify(given.slice(0, 40));
  throw new CipherloomError('UNKNOWN_ALGORITHM', `Unknown format ${shown}.${didYouMean(given, listFormats())}`);
}

const RECIPE_FIELDS = { format: formatName, encoding: field.choice(ENCODINGS), lineLength: field.count(0, 2 ** 20) };

const CALL_FIELDS = {
  ...RECIPE_FIELDS,
  maxIterations: field.count(1, Number.MAX_SAFE_INTEGER),
  loom: (value: unknown) =>
    typeof (value as Registry | null)?.describe === 'function' ? value : field.wrongType('loom', 'a registry', value),
};

function checkObject(value: unknown, what: string, example: string): asserts value is Record<string, unknown> {
  if (typeof value !== 'object' || !value || Array.isArray(value) || isBytes(value)) {
    field.misconfigured(`${what} must be an object such as ${example}`);
  }
}

/** Checks the keys and types of a recipe from outside, such as a JSON file. */
export function parseRecipe(value: unknown): Recipe {
  checkObject(value, 'A recipe', '{ "format": "openssl" }');
  if (value.format === undefined) field.misconfigured(`A recipe needs a format: ${listFormats().join(', ')}`);
  const format = formatName(value.format);
  const { fields, secrets } = FORMATS[format];
  const secret = Object.keys(secrets).find((name) => value[name] !== undefined);
  if (secret) field.misconfigured(`A recipe holds no secret: give the ${secret} separately`);
  field.parseFields(value, { ...fields, ...RECIPE_FIELDS }, `the ${format} recipe`);
  return { ...value, format } as Recipe;
}

/** Checks the options that all formats share. */
export function parseSettings(options: FormatOptions): Settings {
  checkObject(options, 'The options', '{ password }');
  if (!options.loom) field.misconfigured('The options need a loom: the registry that runs the ciphers');
  const shared = Object.entries(options).filter(([name]) => Object.hasOwn(CALL_FIELDS, name));
  return field.parseFields(Object.fromEntries(shared), CALL_FIELDS, 'the options') as unknown as Settings;
}

/** `derive` lets a caller that tries many recipes share derived keys among them. */
export function createCodec(format: string, options: FormatOptions, derive: Derive = rememberLast()): Codec {
  const { fields, secrets, prepare } = FORMATS[formatName(format)];
  const what = options.format
    ? `the options of the ${format} format`
    : `the options of ${format}, as no format is named`;
  const parsed = field.parseFields(options, { ...fields, ...secrets, ...CALL_FIELDS }, what);
  return prepare(parsed, { loom: options.loom, maxIterations: options.maxIterations ?? MAX_ITERATIONS, derive });
}
