// The Ruby gem. Version 1 wrote what `openssl enc -md md5 -a` does, and version 2 writes SJCL's JSON.

import * as field from '../contract/fields.ts';
import type { Codec, Format } from '../contract/format.ts';
import { latin1 } from '../encoding/text.ts';
import { schemeCodec } from '../schemes/scheme-codec.ts';
import type { PasswordOrKey } from '../schemes/secrets.ts';
import { streamWith } from '../streams/held.ts';
import { withStart } from '../streams/sessions.ts';
import { ENVELOPE_START, isGibberish } from './sjcl/json.ts';
import { envelopeCodec } from './sjcl/sjcl.ts';

export interface GibberishRecipe {
  readonly format: 'gibberish';
  /** Which form to write. Default: 2. Reading takes either. */
  readonly version?: 1 | 2;
  /** In bytes. Default: 32. */
  readonly keySize?: 16 | 24 | 32;
  /** To write version 2. Default: 100,000. */
  readonly iterations?: number;
  /** Version 2's authenticated text. When reading, a message with any other fails. */
  readonly adata?: string;
}

export const gibberish: Format<GibberishRecipe, Pick<PasswordOrKey, 'password'>> = {
  name: 'gibberish',
  fields: {
    version: field.among([1, 2]),
    keySize: field.among([16, 24, 32]),
    iterations: field.iterations,
    adata: field.text,
  },
  secrets: { password: field.textOrBytes },
  signature: ENVELOPE_START,
  textSettings: {},
  prepare({ version = 2, keySize = 32, iterations, adata, password }, context) {
    if (version === 1 && (iterations || adata !== undefined))
      field.misconfigured('Version 1 has no iterations or adata');
    const json = envelopeCodec('gibberish', { keySize, tagLength: 12, iterations, adata, password }, context);
    // Version 1 has no adata, so it could never be the message asked for.
    if (adata !== undefined) return json;

    // Made on first use, because the fips policy refuses it.
    let salted: Codec | undefined;
    const version1 = (): Codec => {
      salted ??= schemeCodec(
        {
          name: 'gibberish',
          spec: `aes-${8 * keySize}-cbc`,
          magic: 'Salted__',
          saltLength: 8,
          derivation: { kdf: 'evp', digest: 'md5', iterations: 1 },
          derivesIv: true,
          password,
          hint: 'Gibberish 1 could also be given a keySize of 16 or 24;',
        },
        context,
      );
      return salted;
    };
    const writer = version === 1 ? version1() : json;
    const readerOf = (start: Uint8Array) => (latin1(start.subarray(0, 1)) === '{' ? json : version1());
    return {
      output: version === 1 ? { encoding: 'base64', lineLength: 60 } : undefined,
      // It reads either version, so the weaker one counts.
      safeguards: { mode: 'CBC', padding: 'pkcs7', blockSize: 16, ivSize: 16, salted: true },
      encrypt: writer.encrypt,
      encryptStream: writer.encryptStream,
      decrypt: (message) => readerOf(message).decrypt(message),
      decryptStream: (message) => withStart(message, 1, (start, all) => streamWith(readerOf(start), 'decrypt', all)),
      partsOf: (message) => readerOf(message).partsOf?.(message) ?? [],
      destroy: () => salted?.destroy?.(),
    };
  },
  describe: (start) =>
    isGibberish(start) ? { reason: "It is SJCL's JSON as Gibberish 2 writes it.", authenticated: true } : undefined,
};
