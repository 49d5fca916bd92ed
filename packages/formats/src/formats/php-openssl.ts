// PHP's `openssl_encrypt`. What it calls the passphrase is the key itself.
import type { CipherDescription, Padding } from '@cipherloom/core';
import { digestInfo } from '@cipherloom/digest';
import { type Choices, combine, either, fixed, given, named, when } from '../contract/choices.ts';
import type { Clues } from '../contract/clues.ts';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { encoded, joined, part } from '../layout/layout.ts';
import { hashing } from '../schemes/derive.ts';
import { fillIv, givenIv } from '../schemes/filled-iv.ts';
import { costing, inModes, inSizes, isBare } from '../schemes/habits.ts';
import { padding, schemeCodec, specOf } from '../schemes/scheme-codec.ts';
import {
  choiceOrHash,
  fitTo,
  type HashForm,
  type PasswordOrKey,
  passwordOrKey,
  refuseUnused,
} from '../schemes/secrets.ts';

export interface PhpOpensslRecipe {
  readonly format: 'php-openssl';
  /** The name that PHP was given. In an authenticated mode the tag follows the ciphertext. */
  readonly cipher: string;
  /** Where the program hashed the password: `sha256-hex` for `hash('sha256', $pw)`, `sha256` for its raw form. */
  readonly kdf?: 'none' | HashForm;
  /** As the program passed it. Default: zeros, as in PHP. */
  readonly iv?: field.Hex;
  /** Where the IV comes before the ciphertext. */
  readonly ivFirst?: boolean;
  /** The digest of an HMAC of the ciphertext that comes just before it, as in the example in PHP's manual. */
  readonly hmac?: string;
  /** With OPENSSL_ZERO_PADDING PHP pads nothing: `none`, or `zero` where the program added zeros itself. */
  readonly padding?: Padding;
  /** Where the program put `openssl_encrypt`'s base64 through `base64_encode` again. */
  readonly doubleBase64?: boolean;
}

/** PHP fills a short key with zeros. It cuts a long one, unless the cipher takes keys of many lengths. */
function fitKey(secret: Uint8Array, { keySize, keySizes }: CipherDescription): Uint8Array {
  return fitTo(secret, Math.min(Math.max(secret.length, keySize), Math.max(...keySizes)));
}

function candidates(clues: Clues): Choices {
  if (!isBare(clues)) return [];
  const hashes = named('kdf', { 'sha256-hex': 2, sha256: 2, 'md5-hex': 3, md5: 4, 'sha1-hex': 5, 'sha512-hex': 5 });
  const keys = either(fixed({}), when(!clues.key, hashes));
  const userIvs = given('iv', clues.ivs);
  const ivs = either(userIvs, fixed({ ivFirst: true }, 1), fixed({}, 2));
  const aes = inSizes('aes', 0);
  const old = { 'des-ede3': 3, bf: 3, des: 4, cast5: 7 };
  const chained = either(
    inModes(aes, { cbc: 0, ctr: 3, cfb: 4, ofb: 6, cfb8: 6 }),
    inModes(old, { cbc: 0, cfb: 5, ofb: 6 }),
  );
  const shapes = either(
    combine(chained, ivs),
    combine(inModes(aes, { cbc: 3 }), fixed({ ivFirst: true, hmac: 'sha256' })),
    combine(inModes(aes, { gcm: 2 }), either(userIvs, fixed({ ivFirst: true }))),
    either(inModes({ ...aes, ...old }, { ecb: 2 }), fixed({ cipher: 'rc4' }, 6)),
  );
  return costing(2, keys, shapes);
}

export const phpOpenssl: Format<PhpOpensslRecipe, PasswordOrKey> = {
  name: 'php-openssl',
  fields: {
    cipher: field.text,
    kdf: choiceOrHash(['none']),
    iv: givenIv,
    ivFirst: field.flag,
    hmac: field.digest,
    padding,
    doubleBase64: field.flag,
  },
  secrets: passwordOrKey,
  prepare(options, context) {
    const { kdf = 'none', iv, ivFirst, hmac, password, key } = options;
    const cipher = options.cipher ?? field.misconfigured('A php-openssl recipe needs a cipher, such as "aes-256-cbc"');
    const description = context.loom.describe(cipher);
    const { name, ivSize, authenticated } = description;
    if (!ivSize) refuseUnused(options, ['iv', 'ivFirst'], `does not apply: ${name} takes no IV`);
    if (ivFirst) refuseUnused(options, ['iv'], 'and ivFirst both give the IV: leave one of them out');
    // Outside the authenticated modes, PHP fills or cuts the IV as it does the key.
    const fitsIv = ivSize > 0 && !authenticated && !ivFirst;
    const ciphertext = options.doubleBase64 ? encoded('base64', part('ciphertext')) : part('ciphertext');
    return schemeCodec(
      {
        name: 'php-openssl',
        spec: { ...specOf(context.loom, cipher), keySize: undefined, padding: options.padding },
        layout: joined(ivFirst && part('iv'), hmac !== undefined && part('mac'), ciphertext),
        password,
        key,
        derivation: kdf === 'none' ? undefined : hashing(kdf),
        derivesFromKey: true,
        keysFrom: (material) => ({ key: fitKey(material, description), macKey: material }),
        iv: fitsIv ? fillIv(iv, ivSize) : iv,
        ivLength: authenticated ? iv?.length : ivSize,
        ...(hmac && { mac: { digest: hmac, over: ciphertext }, macLength: digestInfo(hmac).size }),
        hint: "PHP's hash() and md5() give hex text, which calls for a kdf such as sha256-hex;",
      },
      context,
      { encoding: 'base64' },
    );
  },
  candidates,
  paddings: { pkcs7: [0], zero: [3], none: [4] },
};
