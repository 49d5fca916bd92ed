// `openssl enc`. The defaults are OpenSSL 3's.
import { CipherloomError, type Padding } from '@cipherloom/core';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { type PasswordOrKey, passwordOrKey } from '../schemes/scheme.ts';
import { padding, schemeCodec, specOf } from '../schemes/scheme-codec.ts';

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

export const openssl: Format<OpensslRecipe, PasswordOrKey> = {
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
    const { authenticated, name } = context.loom.describe(cipher);
    if (authenticated) throw new CipherloomError('UNSUPPORTED', `openssl enc has no place for the tag of ${name}`);
    return schemeCodec(
      {
        name: 'openssl',
        spec: { ...specOf(context.loom, cipher), padding: options.padding },
        ...(salted && { magic: 'Salted__', saltLength }),
        derivation: { kdf, digest, iterations },
        derivesIv: true,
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
};
