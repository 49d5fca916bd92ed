// crypto-js: `CryptoJS.AES.encrypt(text, password).toString()` and its like.
import type { Padding } from '@cipherloom/core';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { type PasswordOrKey, passwordOrKey } from '../schemes/scheme.ts';
import { padding, schemeCodec, specOf } from '../schemes/scheme-codec.ts';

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

export const cryptojs: Format<CryptojsRecipe, PasswordOrKey> = {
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
};
