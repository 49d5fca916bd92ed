// `openssl enc`. The defaults are OpenSSL 3's.
import { CipherloomError, type Padding } from '@cipherloom/core';
import * as field from '../fields.ts';
import type { Format } from '../format.ts';
import { type PasswordOrKey, passwordOrKey } from '../scheme.ts';
import { padding, schemeCodec, specOf } from '../scheme-codec.ts';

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
  /** `-saltlen`. Default: 8. */
  readonly saltLength?: number;
  /** `-S`. OpenSSL 3 then has no header; with `salted: true` there is one, as in OpenSSL 1. */
  readonly salt?: field.Hex;
  readonly iv?: field.Hex;
  /** `none` for `-nopad`. */
  readonly padding?: Padding;
}

function hintFor(kdf: string, digest: string): string {
  if (kdf === 'pbkdf2') return 'Check the cipher, the digest and the iterations;';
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
    saltLength: field.count(1, 1024),
    salt: field.hex,
    iv: field.hex,
    padding,
  },
  secrets: passwordOrKey,
  prepare(options, context) {
    const { cipher = 'aes-256-cbc', digest = 'sha256', salt, iv, password, key } = options;
    const { kdf = options.iterations ? 'pbkdf2' : 'evp', salted = !salt && !key } = options;
    const { iterations = kdf === 'pbkdf2' ? 10_000 : 1, saltLength = salt?.length ?? 8 } = options;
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
