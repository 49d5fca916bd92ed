// What the caller of `identify` knows, checked and read in every way that it may be meant.
import type { Registry } from '@cipherloom/core';
import { isBytes } from '@cipherloom/core/bytes';
import { type Limits, MAX_ITERATIONS, parseSettings } from '../calls/options.ts';
import type { Clues } from '../contract/clues.ts';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { ENCODINGS, type Encoding } from '../encoding/detect.ts';
import { readingsOf } from '../encoding/pasted.ts';
import { checkIterations } from '../schemes/derive.ts';

export interface Progress {
  /** How many recipes have been tried. */
  readonly tried: number;
  /** From 0 to 1, of a search that finds nothing. It jumps to 1 when the search ends. */
  readonly fraction: number;
}

export interface IdentifyOptions extends Limits {
  /** A password, or a key as it was pasted: text, hex or base64. */
  readonly password?: string | Uint8Array;
  readonly key?: Uint8Array;
  /** Where the program kept it outside the message. A string is tried as hex, as text and as base64. */
  readonly iv?: string | Uint8Array;
  /** Likewise. */
  readonly salt?: string | Uint8Array;
  /** The count, if you know it. Default: the common ones are tried. */
  readonly iterations?: number;
  /** Default: detected. */
  readonly encoding?: Encoding;
  /** More messages with the same recipe and secret, such as a column's. Together they settle what a short one cannot. */
  readonly others?: readonly (string | Uint8Array)[];
  /** Formats of your own, to try beside the built-in ones. */
  readonly formats?: readonly Format[];
  /** Stops the search, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called a few times a second. */
  readonly onProgress?: (progress: Progress) => void;
}

type Given = Pick<Clues, 'loom' | 'password' | 'key' | 'ivs' | 'salts' | 'iterations' | 'maxIterations'>;

export interface Known extends Given, Pick<IdentifyOptions, 'encoding' | 'signal' | 'onProgress'> {
  readonly formats: readonly Format[];
  readonly others: readonly (string | Uint8Array)[];
}

const LONGEST_VALUE = 1024;
const MOST_OTHERS = 256;

function checkLength<Value extends { readonly length: number }>(value: Value, name: string): Value {
  if (value.length <= LONGEST_VALUE) return value;
  return field.misconfigured(`identify takes a ${name} of up to ${LONGEST_VALUE} bytes`);
}

const pasted: field.Field<Uint8Array[]> = (value, name) => {
  const bytes = checkLength(field.textOrBytes(value, name), name);
  if (bytes.length === 0) return [];
  return typeof value === 'string' ? readingsOf(value, name) : [bytes];
};

const others: field.Field<unknown> = (value, name) => {
  const isList = Array.isArray(value) && value.every((item) => typeof item === 'string' || isBytes(item));
  if (!isList) field.wrongType(name, 'a list of messages, each text or a Uint8Array', value);
  return value.length <= MOST_OTHERS ? value : field.misconfigured(`identify takes up to ${MOST_OTHERS} others`);
};

const FIELDS: Record<string, field.Field<unknown>> = {
  password: (value, name) => checkLength(field.textOrBytes(value, name), name),
  key(value, name) {
    if (typeof value !== 'string') return checkLength(field.key(value, name), name);
    return field.invalidKey('key must be a Uint8Array. Give a key that is text, hex or base64 as the password');
  },
  iv: pasted,
  salt: pasted,
  iterations: field.iterations,
  encoding: field.choice(ENCODINGS),
  others,
  signal: (value, name) =>
    typeof (value as AbortSignal | null)?.aborted === 'boolean'
      ? value
      : field.wrongType(name, 'an AbortSignal', value),
  onProgress: (value, name) => (typeof value === 'function' ? value : field.wrongType(name, 'a function', value)),
};

export function parseOptions(
  builtIn: readonly Format[],
  options: IdentifyOptions & { readonly loom: Registry },
): Known {
  const { loom, formats, maxIterations = MAX_ITERATIONS } = parseSettings(builtIn, options);
  const own = { ...options, loom: undefined, formats: undefined, maxIterations: undefined };
  const { iv: ivs = [], salt: salts = [], ...parsed } = field.parseFields(own, FIELDS, 'the options of identify');
  const known = { others: [], ...parsed, ivs, salts, loom, formats, maxIterations } as Known;
  if (known.password && known.key) field.misconfigured('Give identify a password or a key, not both');
  if (known.iterations) checkIterations(known.iterations, maxIterations);
  return known;
}
