// crypto-js: `CryptoJS.AES.encrypt(text, password).toString()` and its like.

import type { Padding } from '@cipherloom/core';
import { type Choices, either, fixed, named } from '../../contract/choices.ts';
import type { Clues } from '../../contract/clues.ts';
import * as field from '../../contract/fields.ts';
import type { Format } from '../../contract/format.ts';
import { costing, inModes, isBare, OLD_MODES, optionalIv } from '../../schemes/habits.ts';
import { padding, schemeCodec, specOf } from '../../schemes/scheme-codec.ts';
import { type PasswordOrKey, passwordOrKey } from '../../schemes/secrets.ts';

export interface CryptojsRecipe {
  readonly format: 'cryptojs';
  /** An OpenSSL name. Default: `aes-256-cbc`. */
  readonly cipher?: string;
  /** Default: `pkcs7`, which crypto-js applies in every mode. */
  readonly padding?: Padding;
  /** Goes with a `key`, where crypto-js was given a WordArray. */
  readonly iv?: field.Hex;
}

const RC4_KEY_SIZE = 32;

function candidates(clues: Clues): Choices {
  const modes = { ...OLD_MODES, ctr: 3 };
  const ciphers = either(inModes({ 'aes-256': 0, 'des-ede3': 3, des: 3 }, modes), fixed({ cipher: 'rc4' }, 4));
  if (!clues.key) return clues.header === 'Salted__' ? costing(1, ciphers) : [];
  const shorterKey = named('cipher', { 'aes-128-ctr': 4, 'aes-128-cfb': 4, 'aes-128-ofb': 4 });
  return isBare(clues) ? costing(2, either(ciphers, shorterKey), optionalIv(clues)) : [];
}

export const cryptojs: Format<CryptojsRecipe, PasswordOrKey> = {
  name: 'cryptojs',
  fields: { cipher: field.text, padding, iv: field.hex },
  secrets: passwordOrKey,
  prepare({ cipher = 'aes-256-cbc', padding, iv, password, key }, context) {
    if (iv && !key) field.misconfigured('crypto-js ignores an iv that comes with a password: leave iv out');
    const { keySize, ...spec } = specOf(context.loom, cipher);
    const isRc4 = spec.cipher === 'RC4';
    const counter = spec.mode === 'CTR' ? { width: 4 } : undefined;
    return schemeCodec(
      {
        name: 'cryptojs',
        spec: { ...spec, counter, padding: padding ?? (isRc4 ? undefined : 'pkcs7') },
        keySize: isRc4 ? RC4_KEY_SIZE : keySize,
        ...(!key && { magic: 'Salted__', saltLength: 8 }),
        derivation: { kdf: 'evp', digest: 'md5', iterations: 1 },
        derivesIv: true,
        iv,
        password,
        key,
        hint: 'crypto-js takes any string as a password, even one that looks like a hex key;',
      },
      context,
      { encoding: 'base64' },
    );
  },
  candidates,
  paddings: { pkcs7: [0], zero: [3], none: [4], iso7816: [5], x923: [5], iso10126: [5] },
};
