// Whole messages and files. The formats load on first use, so that start-up does not pay for them.
import { CipherloomError, type Policy, parsePolicy, type Registry } from '@cipherloom/core';
import { isBytes, snapshot } from '@cipherloom/core/bytes';
import type { ByteSource, Prepared, RecipeOptions } from '@cipherloom/formats';
import { createLoom } from './loom.ts';

export interface LoomChoice {
  /** The registry that runs the ciphers. Default: `createLoom()`. */
  readonly loom?: Registry;
  /** Short for `loom: createLoom({ policy })`. */
  readonly policy?: Policy;
}

/** A recipe and its secrets. */
export type RecipeCall = RecipeOptions & LoomChoice;

const defaultLooms: Partial<Record<Policy, Registry>> = {};

function withLoom<Options extends object>(options: Options & LoomChoice): Options & { loom: Registry } {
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

export function loadFormats(): Promise<Formats> {
  loading ??= import('@cipherloom/formats');
  return loading;
}

/** Copies the options before the first wait: a key that its owner wipes meanwhile must not encrypt as zeros. */
export async function withFormats<Options extends object, Result>(
  options: Options & LoomChoice,
  use: (formats: Formats, options: Options & { loom: Registry }) => Result | Promise<Result>,
): Promise<Result> {
  const call = snapshot(withLoom(options));
  return use(await loadFormats(), call);
}

function whole(name: 'encrypt' | 'decrypt', data: Uint8Array | string, options: RecipeCall): Promise<Uint8Array> {
  const copy = snapshot(data);
  return withFormats(options, (formats, call) => formats[name](copy, call));
}

/** Does nothing until its first chunk is asked for, so `options` must be a snapshot. */
async function* streamed(
  name: 'encryptStream' | 'decryptStream',
  source: ByteSource,
  options: RecipeCall,
): AsyncIterable<Uint8Array> {
  yield* await withFormats(options, (formats, call) => formats[name](source, call));
}

/** Without a format, writes age. Text counts as its UTF-8 bytes. */
export async function encrypt(data: Uint8Array | string, options: RecipeCall): Promise<Uint8Array> {
  return whole('encrypt', data, options);
}

/** Without a format, opens only messages that describe themselves. */
export async function decrypt(data: Uint8Array | string, options: RecipeCall): Promise<Uint8Array> {
  return whole('decrypt', data, options);
}

export function encryptStream(source: ByteSource, options: RecipeCall): AsyncIterable<Uint8Array> {
  return streamed('encryptStream', source, snapshot(options));
}

/** In a format without authentication, a failure can come after output. Discard that output. */
export function decryptStream(source: ByteSource, options: RecipeCall): AsyncIterable<Uint8Array> {
  return streamed('decryptStream', source, snapshot(options));
}

/** Checks a recipe once, for any number of messages. A key is derived again only when the salt changes. */
export async function prepare(options: RecipeCall): Promise<Prepared> {
  return withFormats(options, (formats, call) => formats.prepare(call));
}
