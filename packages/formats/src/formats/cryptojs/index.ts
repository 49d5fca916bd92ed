// crypto-js: `CryptoJS.AES.encrypt(text, password).toString()` and its like.

import type { Padding } from '@cipherloom/core';
import { type Choices, combine, either, fixed, given, named } from '../../contract/choices.ts';
import type { Clues } from '../../contract/clues.ts';
import * as field from '../../contract/fields.ts';
import type { Format } from '../../contract/format.ts';
import { costing, inModes, isBare, OLD_MODES } from '../../schemes/habits.ts';
import { padding, schemeCodec, specOf } from '../../schemes/scheme-codec.ts';
import { type PasswordOrKey, passwordOrKey } from '../../schemes/secrets.ts';
import { readMisuse } from './misuse.ts';

export interface CryptojsRecipe {
  readonly format: 'cryptojs';
  /** An OpenSSL name. Default: `aes-256-cbc`. */
  readonly cipher?: string;
  /** Default: `pkcs7`, which crypto-js applies in every mode. */
  readonly padding?: Padding;
  /** Goes with a `key`, where crypto-js was given a WordArray. To decrypt, both may have any size. */
  readonly iv?: field.Hex;
}

const RC4_KEY_SIZE = 32;

const MODES = { ...OLD_MODES, ctr: 3 };

/** crypto-js also takes an IV of the wrong size. */
const ivChoices = ({ ivs }: Clues, size: number): Choices =>
  either(
    given('iv', ivs).map((choice, at) => ({ ...choice, cost: choice.cost + (ivs[at].length === size ? 0 : 4) })),
    fixed({}),
  );

function candidates(clues: Clues): Choices {
  const aes = inModes({ 'aes-256': 0 }, MODES);
  const des = inModes({ 'des-ede3': 3, des: 3 }, MODES);
  const rc4 = fixed({ cipher: 'rc4' }, 4);
  if (!clues.key) return clues.header === 'Salted__' ? costing(1, either(aes, des, rc4)) : [];
  if (!isBare(clues)) return [];
  const shorterKey = named('cipher', { 'aes-128-ctr': 4, 'aes-128-cfb': 4, 'aes-128-ofb': 4 });
  return costing(
    2,
    either(combine(either(aes, shorterKey), ivChoices(clues, 16)), combine(des, ivChoices(clues, 8)), rc4),
  );
}

function hintFor(cipher: string, key: Uint8Array | undefined): string {
  if (!key) return 'crypto-js takes any string as a password, even one that looks like a hex key;';
  if (cipher === 'Blowfish' && key.length % 4)
    return 'For crypto-js, fill a Blowfish key with zeros to a multiple of 4 bytes;';
  return `The key has ${key.length} bytes. If the program gave crypto-js a string, that is a password and not a key;`;
}

export const cryptojs: Format<CryptojsRecipe, PasswordOrKey> = {
  name: 'cryptojs',
  fields: { cipher: field.text, padding, iv: field.hex },
  secrets: passwordOrKey,
  prepare({ cipher = 'aes-256-cbc', padding, iv, password, key }, context) {
    if (iv && !key) field.misconfigured('crypto-js ignores an iv that comes with a password: leave iv out');
    const { keySize, ...basis } = specOf(context.loom, cipher);
    const counter = basis.mode === 'CTR' ? { width: 4 } : undefined;
    const spec = { ...basis, counter, padding: padding ?? (basis.mode === 'STREAM' ? undefined : 'pkcs7') };
    const misuse = key && readMisuse(context.loom, spec, key, iv);
    const codec = schemeCodec(
      {
        name: 'cryptojs',
        spec,
        keySize: spec.cipher === 'RC4' ? RC4_KEY_SIZE : keySize,
        ...(!key && { magic: 'Salted__', saltLength: 8 }),
        derivation: { kdf: 'evp', digest: 'md5', iterations: 1 },
        derivesIv: true,
        iv: misuse?.iv ?? iv,
        password,
        key: misuse?.key ?? key,
        createCipher: misuse?.createCipher,
        hint: hintFor(spec.cipher, key),
      },
      context,
      { encoding: 'base64' },
    );
    if (!misuse) return codec;
    const refuse = (): never => {
      throw misuse.problem;
    };
    return { ...codec, encrypt: refuse, encryptStream: refuse };
  },
  candidates,
  paddings: { pkcs7: [0], zero: [3], none: [4], iso7816: [5], x923: [5], iso10126: [5] },
};
