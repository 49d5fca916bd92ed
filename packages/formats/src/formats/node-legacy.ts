// `crypto.createCipher`, which Node 22 removed.
import type { Padding } from '@cipherloom/core';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { encodePassword, type PasswordEncoding, passwordEncoding } from '../encoding/password.ts';
import type { PasswordOrKey } from '../schemes/scheme.ts';
import { padding, schemeCodec, specOf } from '../schemes/scheme-codec.ts';

export interface NodeLegacyRecipe {
  readonly format: 'node-legacy';
  /** The name that `createCipher` was given. In an authenticated mode the tag follows the ciphertext. */
  readonly cipher: string;
  /** `none` for `setAutoPadding(false)`. */
  readonly padding?: Padding;
  /** Default: `utf-8`; before Node 6 it was `latin1`. */
  readonly passwordEncoding?: PasswordEncoding;
}

export const nodeLegacy: Format<NodeLegacyRecipe, Pick<PasswordOrKey, 'password'>> = {
  fields: { cipher: field.text, padding, passwordEncoding },
  secrets: { password: field.textOrBytes },
  prepare(options, context) {
    const cipher = options.cipher ?? field.misconfigured('A node-legacy recipe needs a cipher, such as "aes-256-cbc"');
    return schemeCodec(
      {
        name: 'node-legacy',
        spec: { ...specOf(context.loom, cipher), padding: options.padding },
        derivation: { kdf: 'evp', digest: 'md5', iterations: 1 },
        derivesIv: true,
        password: encodePassword(options),
        hint: 'Before Node 6, a password outside ASCII was read as passwordEncoding "latin1";',
      },
      context,
    );
  },
};
