// Whole messages and files. The formats load on first use, so that start-up does not pay for them.
import { CipherloomError, type Policy, parsePolicy, type Registry } from '@cipherloom/core';
import { isBytes } from '@cipherloom/core/bytes';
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

let formats: Promise<typeof import('@cipherloom/formats')> | undefined;

export function loadFormats(): NonNullable<typeof formats> {
  formats ??= import('@cipherloom/formats');
  return formats;
}

/** Without a format, writes age. Text counts as its UTF-8 bytes. */
export async function encrypt(data: Uint8Array | string, options: RecipeCall): Promise<Uint8Array> {
  return (await loadFormats()).encrypt(data, withLoom(options));
}

/** Without a format, opens only messages that describe themselves. */
export async function decrypt(data: Uint8Array | string, options: RecipeCall): Promise<Uint8Array> {
  return (await loadFormats()).decrypt(data, withLoom(options));
}

export async function* encryptStream(source: ByteSource, options: RecipeCall): AsyncIterable<Uint8Array> {
  yield* (await loadFormats()).encryptStream(source, withLoom(options));
}

/** In a format without authentication, a failure can come after output. Discard that output. */
export async function* decryptStream(source: ByteSource, options: RecipeCall): AsyncIterable<Uint8Array> {
  yield* (await loadFormats()).decryptStream(source, withLoom(options));
}

/** Checks a recipe once, for any number of messages. A key is derived again only when the salt changes. */
export async function prepare(options: RecipeCall): Promise<Prepared> {
  return (await loadFormats()).prepare(withLoom(options));
}
