// Whole messages and files. The formats load on first use, so that start-up does not pay for them.
import { CipherloomError, type Policy, parsePolicy, type Registry } from '@cipherloom/core';
import { isBytes, snapshot } from '@cipherloom/core/bytes';
import type { ByteSource, CallOptions, Format, FormatOptions, Prepared, RecipeOptions } from '@cipherloom/formats';
import { createLoom } from './loom.ts';

export interface LoomChoice {
  /** The registry that runs the ciphers. Default: `createLoom()`. */
  readonly loom?: Registry;
  /** Short for `loom: createLoom({ policy })`. */
  readonly policy?: Policy;
}

/** A recipe and its secrets. */
export type RecipeCall = RecipeOptions & LoomChoice;

type Call<Name, Own> = CallOptions<RecipeOptions, LoomChoice, Name, Own>;

type Bytes = Uint8Array<ArrayBuffer>;

const defaultLooms: Partial<Record<Policy, Registry>> = {};

export function withLoom<Options extends object>(options: Options & LoomChoice): Options & { loom: Registry } {
  if (typeof options !== 'object' || !options || Array.isArray(options) || isBytes(options)) {
    throw new CipherloomError('INVALID_CONFIG', 'The options must be an object such as { password }');
  }
  const { loom, policy: given, ...rest } = options;
  if (loom !== undefined && given !== undefined) {
    throw new CipherloomError('INVALID_CONFIG', 'Give loom or policy, not both: a loom has its own policy');
  }
  if (loom !== undefined) return { ...(rest as Options), loom };
  const policy = parsePolicy(given);
  defaultLooms[policy] ??= createLoom({ policy });
  return { ...(rest as Options), loom: defaultLooms[policy] };
}

type Formats = typeof import('@cipherloom/formats');

let loading: Promise<Formats> | undefined;
let loaded: Formats | undefined;

export function loadFormats(): Promise<Formats> {
  loading ??= import('@cipherloom/formats').then((formats) => {
    loaded = formats;
    return formats;
  });
  return loading;
}

/** Copies the options before the first wait: a key that its owner wipes meanwhile must not encrypt as zeros. */
export async function withFormats<Options extends object, Result>(
  options: Options & LoomChoice,
  use: (formats: Formats, options: Options & { loom: Registry }) => Result | Promise<Result>,
): Promise<Result> {
  const call = snapshot(withLoom(options));
  return use(loaded ?? (await loadFormats()), call);
}

/** Once loaded, the formats take their own copy of the data before they wait. */
function whole<Result>(
  data: Uint8Array | string,
  options: object,
  pick: (formats: Formats) => (data: Uint8Array | string, options: FormatOptions) => Promise<Result>,
): Promise<Result> {
  const kept = loaded ? data : snapshot(data);
  return withFormats(options as RecipeCall, (formats, call) => pick(formats)(kept, call));
}

/** Does nothing until its first chunk is asked for, so `options` must be a snapshot. */
async function* streamed(
  name: 'encryptStream' | 'decryptStream',
  source: ByteSource,
  options: object,
): AsyncIterable<Bytes> {
  yield* await withFormats(options as RecipeCall, (formats, call) => formats[name](source, call));
}

/** Without a format, writes age. Text counts as its UTF-8 bytes. */
export async function encrypt<Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<Bytes> {
  return whole(data, options, (formats) => formats.encrypt);
}

/** Without a format, opens only messages that describe themselves. */
export async function decrypt<Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<Bytes> {
  return whole(data, options, (formats) => formats.decrypt);
}

/** As `encrypt`, giving text: age in ASCII armor, and any other binary format in base64. */
export async function encryptText<Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<string> {
  return whole(data, options, (formats) => formats.encryptText);
}

/** As `decrypt`, giving text. A plaintext that is not UTF-8 is an error. */
export async function decryptText<Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<string> {
  return whole(data, options, (formats) => formats.decryptText);
}

export function encryptStream<Name extends string, Own extends Format = never>(
  source: ByteSource,
  options: Call<Name, Own>,
): AsyncIterable<Bytes> {
  return streamed('encryptStream', source, snapshot(options));
}

/** In a format without authentication, a failure can come after output. Discard that output. */
export function decryptStream<Name extends string, Own extends Format = never>(
  source: ByteSource,
  options: Call<Name, Own>,
): AsyncIterable<Bytes> {
  return streamed('decryptStream', source, snapshot(options));
}

/** Checks a recipe once, for any number of messages. A key is derived again only when the salt changes. */
export async function prepare<Name extends string, Own extends Format = never>(
  options: Call<Name, Own>,
): Promise<Prepared> {
  return withFormats(options as RecipeCall, (formats, call) => formats.prepare(call));
}
