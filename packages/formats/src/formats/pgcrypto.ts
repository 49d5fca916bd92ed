// PostgreSQL's `encrypt` and `encrypt_iv`. Its `pgp_sym_encrypt` writes OpenPGP, which is not read here.
import { CipherloomError } from '@cipherloom/core';
import { type Choices, combine, either, fixed, given, named } from '../contract/choices.ts';
import type { Clues } from '../contract/clues.ts';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { hashing } from '../schemes/derive.ts';
import { fillIv, givenIv } from '../schemes/filled-iv.ts';
import { costing, isBare } from '../schemes/habits.ts';
import { schemeCodec } from '../schemes/scheme-codec.ts';
import { choiceOrHash, fitTo, type HashForm, type PasswordOrKey, passwordOrKey } from '../schemes/secrets.ts';

export interface PgcryptoRecipe {
  readonly format: 'pgcrypto';
  /** The `type` argument, such as `aes`, `bf-ecb` or `aes-cbc/pad:none`. Default: `aes`. */
  readonly cipher?: string;
  /** Where the query hashed the password: `sha256` for `digest(pw, 'sha256')`, `md5-hex` for `md5(pw)`. */
  readonly kdf?: 'none' | HashForm;
  /** As `encrypt_iv` was given it. Default: zeros. */
  readonly iv?: field.Hex;
}

interface Algorithm {
  /** The registry's name. */
  readonly cipher: string;
  /** What a key of this length is filled or cut to. */
  keySize(length: number): number;
}

const AES: Algorithm = { cipher: 'AES', keySize: (length) => [16, 24].find((size) => size >= length) ?? 32 };
const BLOWFISH: Algorithm = { cipher: 'Blowfish', keySize: (length) => Math.min(length, 56) };

const ALGORITHMS: Readonly<Record<string, Algorithm>> = {
  aes: AES,
  rijndael: AES,
  bf: BLOWFISH,
  blowfish: BLOWFISH,
  des: { cipher: 'DES', keySize: () => 8 },
  '3des': { cipher: 'DES_EDE', keySize: () => 24 },
  des3: { cipher: 'DES_EDE', keySize: () => 24 },
  cast5: { cipher: 'CAST5', keySize: (length) => Math.min(Math.max(length, 5), 16) },
};

function parseType(type: string) {
  const [, name, mode = 'cbc', pad] = /^(\w+)(?:-(cbc|ecb))?(?:\/pad:(pkcs|none))?$/.exec(type.toLowerCase()) ?? [];
  if (name && Object.hasOwn(ALGORITHMS, name)) {
    return { ...ALGORITHMS[name], mode, padding: pad === 'none' ? 'none' : 'pkcs7' } as const;
  }
  throw new CipherloomError(
    'UNKNOWN_ALGORITHM',
    `pgcrypto has no cipher ${JSON.stringify(type.slice(0, 40))}. It takes aes, bf, des, 3des or cast5, then perhaps ` +
      '-cbc or -ecb, then perhaps /pad:pkcs or /pad:none. The length of the key chooses among the sizes of AES',
  );
}

function candidates(clues: Clues): Choices {
  if (!isBare(clues)) return [];
  const chained = named('cipher', { aes: 0, bf: 2, '3des': 4, des: 5, cast5: 6, 'aes-cbc/pad:none': 5 });
  const ecb = named('cipher', { 'aes-ecb': 3, 'bf-ecb': 5, '3des-ecb': 7, 'des-ecb': 7, 'cast5-ecb': 8 });
  const ivs = either(given('iv', clues.ivs), fixed({}));
  const keys = either(fixed({}), named('kdf', { sha256: 3, 'md5-hex': 4, md5: 5 }));
  return costing(4, either(combine(chained, ivs), ecb), keys);
}

export const pgcrypto: Format<PgcryptoRecipe, PasswordOrKey> = {
  name: 'pgcrypto',
  fields: { cipher: field.text, kdf: choiceOrHash(['none']), iv: givenIv },
  secrets: passwordOrKey,
  prepare({ cipher: type = 'aes', kdf = 'none', iv, password, key }, context) {
    const { cipher, keySize, mode, padding } = parseType(type);
    const spec = { cipher, mode, padding };
    const { ivSize } = context.loom.describe(spec);
    return schemeCodec(
      {
        name: 'pgcrypto',
        spec,
        password,
        key,
        derivation: kdf === 'none' ? undefined : hashing(kdf),
        derivesFromKey: true,
        keysFrom: (material) => ({ key: fitTo(material, keySize(material.length)) }),
        iv: ivSize ? fillIv(iv, ivSize) : iv,
        hint: 'What pgp_sym_encrypt wrote is OpenPGP, which gpg opens;',
      },
      context,
    );
  },
  candidates,
};
