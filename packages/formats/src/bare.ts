// The same calls with no format built in, so that a bundle holds only those passed as `formats`.
import type { Registry } from '@cipherloom/core';
import { decryptToText, encryptToText, once, streamOnce } from './calls/messages.ts';
import type { SharedOptions } from './calls/options.ts';
import { type ByteSource, type Prepared, prepareWith } from './calls/prepare.ts';
import type { CallOptions } from './calls/types.ts';
import type { RecipeOptions } from './catalog/calls.ts';
import type { Format } from './contract/format.ts';

type Call<Name, Own> = CallOptions<RecipeOptions, { readonly loom: Registry }, Name, Own>;

export const prepare = <Name extends string, Own extends Format = never>(options: Call<Name, Own>): Prepared =>
  prepareWith([], options as SharedOptions);

/** Without a format, writes age. Text counts as its UTF-8 bytes. */
export const encrypt = <Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<Uint8Array<ArrayBuffer>> => once([], options as SharedOptions, (prepared) => prepared.encrypt(data));

/** Without a format, opens only messages that describe themselves. */
export const decrypt = <Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<Uint8Array<ArrayBuffer>> => once([], options as SharedOptions, (prepared) => prepared.decrypt(data));

/** As `encrypt`, giving text: age in ASCII armor, and any other binary format in base64. */
export const encryptText = <Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<string> => encryptToText([], data, options as SharedOptions);

/** As `decrypt`, giving text. A plaintext that is not UTF-8 is an error. */
export const decryptText = <Name extends string, Own extends Format = never>(
  data: Uint8Array | string,
  options: Call<Name, Own>,
): Promise<string> => decryptToText([], data, options as SharedOptions);

export const encryptStream = <Name extends string, Own extends Format = never>(
  source: ByteSource,
  options: Call<Name, Own>,
): AsyncIterable<Uint8Array<ArrayBuffer>> =>
  streamOnce([], options as SharedOptions, (prepared) => prepared.encryptStream(source));

/** In a format without authentication, a failure can come after output. Discard that output. */
export const decryptStream = <Name extends string, Own extends Format = never>(
  source: ByteSource,
  options: Call<Name, Own>,
): AsyncIterable<Uint8Array<ArrayBuffer>> =>
  streamOnce([], options as SharedOptions, (prepared) => prepared.decryptStream(source));
