// The public calls, with every built-in format in play.
import type { Registry } from '@cipherloom/core';
import { snapshot } from '@cipherloom/core/bytes';
import { rememberLast } from '../calls/last-key.ts';
import { decryptToText, encryptToText, once, streamOnce } from '../calls/messages.ts';
import { checkRecipe, type Limits, type SharedOptions, withOwn } from '../calls/options.ts';
import { findParts } from '../calls/parts.ts';
import { type ByteSource, type Prepared, prepareWith } from '../calls/prepare.ts';
import { findSafeguards } from '../calls/safeguards.ts';
import type { CallOptions } from '../calls/types.ts';
import type { Format, MessagePart, Safeguards } from '../contract/format.ts';
import { identifyWith } from '../identify/identify.ts';
import type { IdentifyOptions } from '../identify/options.ts';
import type { Answer } from '../identify/rank.ts';
import type { IdentifyInput } from '../identify/source.ts';
import { FORMATS, type NoRecipe, type Recipe, type Secrets } from './list.ts';

/** A recipe and its secrets. */
export type RecipeOptions = (Recipe | NoRecipe) & Secrets & Limits & Pick<SharedOptions, 'formats'>;

export type FormatOptions = RecipeOptions & { readonly loom: Registry };

export interface Identification extends Answer {
  /** Plain JSON for `decrypt`. It holds no secret. */
  readonly recipe: Recipe;
}

type Call<Name, Own> = CallOptions<RecipeOptions, { readonly loom: Registry }, Name, Own>;

export const listFormats = (): Recipe['format'][] => FORMATS.map(({ name }) => name as Recipe['format']);

/** Checks the keys and types of a recipe from outside, such as a JSON file. */
export const parseRecipe = (value: unknown, options?: Pick<SharedOptions, 'formats'>): Recipe =>
  checkRecipe(withOwn(FORMATS, options?.formats), value) as Recipe;

/** For a table whose rows have their own IV or salt. All rows share one cache of derived keys. */
export function prepareEach(options: FormatOptions): (row: { iv?: Uint8Array; salt?: Uint8Array }) => Prepared {
  const [copy, cache] = [snapshot(options), rememberLast()];
  return (row) => prepareWith(FORMATS, { ...copy, ...row }, cache);
}

/** The parts of a message, without decrypting it. Takes the options of `decrypt`. Undefined if the format cannot tell. */
export const partsOf = (data: Uint8Array | string, options: FormatOptions): readonly MessagePart[] | undefined =>
  findParts(FORMATS, data, options);

export const safeguardsOf = (options: FormatOptions): Safeguards => findSafeguards(FORMATS, options);

/** The recipes that may open the input, best first. Without a password or key, what its bytes show. */
export const identify = (
  input: IdentifyInput,
  options: IdentifyOptions & { readonly loom: Registry },
): Promise<Identification[]> => identifyWith(FORMATS, input, options) as Promise<Identification[]>;

export const prepare = <Name extends string, Own extends Format = never>(options: Call<Name, Own>): Prepared =>
  prepareWith(FORMATS, options as SharedOptions);

/** Without a format, writes age. Text counts as its UTF-8 bytes. */
export const encrypt = <Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<Uint8Array<ArrayBuffer>> => once(FORMATS, options as SharedOptions, (prepared) => prepared.encrypt(data));

/** Without a format, opens only messages that describe themselves. */
export const decrypt = <Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<Uint8Array<ArrayBuffer>> => once(FORMATS, options as SharedOptions, (prepared) => prepared.decrypt(data));

/** As `encrypt`, giving text: age in ASCII armor, and any other binary format in base64. */
export const encryptText = <Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<string> => encryptToText(FORMATS, data, options as SharedOptions);

/** As `decrypt`, giving text. A plaintext that is not UTF-8 is an error. */
export const decryptText = <Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<string> => decryptToText(FORMATS, data, options as SharedOptions);

export const encryptStream = <Name extends string, Own extends Format = never>(
  source: ByteSource,
  options: Call<Name, Own>,
): AsyncIterable<Uint8Array<ArrayBuffer>> =>
  streamOnce(FORMATS, options as SharedOptions, (prepared) => prepared.encryptStream(source));

/** In a format without authentication, a failure can come after output. Discard that output. */
export const decryptStream = <Name extends string, Own extends Format = never>(
  source: ByteSource,
  options: Call<Name, Own>,
): AsyncIterable<Uint8Array<ArrayBuffer>> =>
  streamOnce(FORMATS, options as SharedOptions, (prepared) => prepared.decryptStream(source));
