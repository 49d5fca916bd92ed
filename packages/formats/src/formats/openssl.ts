// `openssl enc`. The defaults are OpenSSL 3's.

import { CipherloomError, type Padding } from '@cipherloom/core';
import { type Choice, type Choices, combine, either, fixed, given, named } from '../contract/choices.ts';
import type { Clues } from '../contract/clues.ts';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { costing, counts, opensslCiphers, optionalIv, usualCipher } from '../schemes/habits.ts';
import { padding, schemeCodec, specOf } from '../schemes/scheme-codec.ts';
import { type PasswordOrKey, passwordOrKey } from '../schemes/secrets.ts';

export interface OpensslRecipe {
  readonly format: 'openssl';
  /** Default: `aes-256-cbc`. */
  readonly cipher?: string;
  /** Default: `evp`, or `pbkdf2` when `iterations` is given. */
  readonly kdf?: 'evp' | 'pbkdf2';
  /** `-md`. Default: `sha256`; before OpenSSL 1.1.0 it was `md5`. */
  readonly digest?: string;
  /** `-iter`. Default with `pbkdf2`: 10,000. */
  readonly iterations?: number;
  /** False for `-nosalt`. */
  readonly salted?: boolean;
  /** `-saltlen`: up to 16, and only with `pbkdf2`. Default: 8. */
  readonly saltLength?: number;
  /** `-S`. OpenSSL 3 then has no header; with `salted: true` there is one, as in OpenSSL 1. */
  readonly salt?: field.Hex;
  readonly iv?: field.Hex;
  /** `none` for `-nopad`. */
  readonly padding?: Padding;
}

const SALT_LENGTH = 8;
const LONGEST_SALT = 16;

/** Key wrapping needs no IV, but `openssl enc` gives it one. */
const WRAP_IV_SIZES: Readonly<Record<string, number>> = { KW: 8, KWP: 4 };

/** openssl itself ignores `-saltlen` without PBKDF2, so the same flags would give other bytes here. */
function checkSaltLength(kdf: string, saltLength: number, salt?: Uint8Array): void {
  if (saltLength !== SALT_LENGTH && (kdf !== 'pbkdf2' || saltLength > LONGEST_SALT)) {
    field.misconfigured(`openssl has a salt of 8 bytes, or with kdf "pbkdf2" of up to 16: not ${saltLength}`);
  }
  if (salt && salt.length !== saltLength)
    field.misconfigured(`salt has ${salt.length} bytes, but saltLength is ${saltLength}`);
}

function hintFor(kdf: string, digest: string): string {
  if (kdf === 'pbkdf2') return 'Check the cipher, the digest, the iterations and any saltLength;';
  const other = digest === 'md5' ? 'sha256' : 'md5';
  return (
    `OpenSSL changed its default digest from MD5 to SHA-256 in 1.1.0, so try digest "${other}", ` +
    'or kdf "pbkdf2" if it was written with -pbkdf2 or -iter;'
  );
}

const RARE_DIGESTS = { sha1: 3, sha384: 6, sha224: 7, ripemd160: 7, whirlpool: 8 };

function commonKdfs(clues: Clues): Choices {
  const evp = combine(fixed({ kdf: 'evp' }), named('digest', { sha256: 0, md5: 0, sha512: 3, ...RARE_DIGESTS }));
  const digests = named('digest', { sha256: 0, md5: 6, sha512: 1, ...RARE_DIGESTS });
  // Ruby's pkcs5_keyivgen.
  const repeated = fixed({ kdf: 'evp', digest: 'md5', iterations: clues.iterations ?? 2048 }, 4);
  return either(evp, combine(fixed({ kdf: 'pbkdf2' }), digests, counts(clues, 10_000)), repeated);
}

function* candidates(clues: Clues): Iterable<Choice> {
  const { message, header, key, salts } = clues;
  if (!message || header === 'RandomIV') return;
  const saltings = header
    ? either(fixed({}), fixed({ saltLength: 16 }, 5))
    : costing(1, either(given('salt', salts), fixed({ salted: false }, 3)));
  const keyings = key ? fixed(header ? { salted: true } : {}) : combine(commonKdfs(clues), saltings);
  const settings = combine(keyings, optionalIv(clues));
  for (const cipher of opensslCiphers()) yield* combine([cipher], settings);
}

export const openssl: Format<OpensslRecipe, PasswordOrKey> = {
  name: 'openssl',
  fields: {
    cipher: field.text,
    kdf: field.choice(['evp', 'pbkdf2']),
    digest: field.digest,
    iterations: field.iterations,
    salted: field.flag,
    saltLength: field.count(1, LONGEST_SALT),
    salt: field.hex,
    iv: field.hex,
    padding,
  },
  secrets: passwordOrKey,
  prepare(options, context) {
    const { cipher = 'aes-256-cbc', digest = 'sha256', salt, iv, password, key } = options;
    const { kdf = options.iterations ? 'pbkdf2' : 'evp', salted = !salt && !key } = options;
    const { iterations = kdf === 'pbkdf2' ? 10_000 : 1, saltLength = salt?.length ?? SALT_LENGTH } = options;
    if (salted || options.saltLength) checkSaltLength(kdf, saltLength, salt);
    const { authenticated, name, mode, ivSize } = context.loom.describe(cipher);
    if (authenticated && !WRAP_IV_SIZES[mode])
      throw new CipherloomError('UNSUPPORTED', `openssl enc has no place for the tag of ${name}`);
    return schemeCodec(
      {
        name: 'openssl',
        spec: { ...specOf(context.loom, cipher), padding: options.padding },
        ...(salted && { magic: 'Salted__', saltLength }),
        derivation: { kdf, digest, iterations },
        derivesIv: true,
        ivLength: WRAP_IV_SIZES[mode] ?? ivSize,
        salt,
        iv,
        password,
        key,
        hint: key ? 'Check the cipher and the padding;' : hintFor(kdf, digest),
      },
      context,
      // Without -A, openssl reads base64 only in lines.
      { lineLength: 64 },
    );
  },
  candidates,
  paddings: { pkcs7: [0], none: [4] },
  usual(shape) {
    const cipher = usualCipher(shape);
    return shape.header === 'Salted__' ? either(fixed({ cipher }, 1.7), fixed({ cipher, digest: 'md5' }, 1.7)) : [];
  },
};
