// `crypto.createCipher`, which Node 22 removed.

import type { Padding } from '@cipherloom/core';
import { combine, either, fixed, when } from '../contract/choices.ts';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { encodePassword, type PasswordEncoding, passwordEncoding } from '../encoding/password.ts';
import { inModes, inSizes, isBare, opensslCiphers, unlessAscii, usualCipher } from '../schemes/habits.ts';
import { padding, schemeCodec, specOf } from '../schemes/scheme-codec.ts';
import type { PasswordOrKey } from '../schemes/secrets.ts';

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
  name: 'node-legacy',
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
        ivLength: context.loom.describe(cipher).ivSize,
        password: encodePassword(options),
        hint: 'Before Node 6, a password outside ASCII was read as passwordEncoding "latin1";',
      },
      context,
    );
  },
  candidates(clues) {
    if (!isBare(clues) || clues.key) return [];
    const ciphers = either(opensslCiphers(), inModes(inSizes('aes', 0), { gcm: 5 }));
    return combine(ciphers, either(fixed({}), unlessAscii(clues, fixed({ passwordEncoding: 'latin1' }, 1))));
  },
  paddings: { pkcs7: [0], none: [4] },
  usual(shape) {
    const fits = isBare(shape) && !shape.wrapped && (shape.repeatedBlockSize ?? 16) <= 16;
    return when(fits, fixed({ cipher: usualCipher(shape) }, 3.3));
  },
};
