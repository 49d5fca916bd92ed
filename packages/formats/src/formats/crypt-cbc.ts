// Perl's Crypt::CBC. The keys of the recipe are the arguments of its `new`.
import type { Padding } from '@cipherloom/core';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import type { Derivation } from '../schemes/derive.ts';
import { type PasswordOrKey, passwordOrKey } from '../schemes/scheme.ts';
import { schemeCodec } from '../schemes/scheme-codec.ts';

export interface CryptCbcRecipe {
  readonly format: 'crypt-cbc';
  /** `Blowfish` or `Crypt::Cipher::Blowfish`. Default: AES. Before Crypt::CBC 3 it was DES. */
  readonly cipher?: string;
  /** Default: the cipher's largest. */
  readonly keySize?: number;
  /** Default: `salt`. Before Crypt::CBC 2.17 it was `randomiv`. */
  readonly header?: 'salt' | 'randomiv' | 'none';
  /** Default: `opensslv1`. With `none` the password is the key. */
  readonly pbkdf?: 'opensslv1' | 'opensslv2' | 'pbkdf2' | 'randomiv' | 'none';
  /** For `pbkdf2`. Default: 10,000 of `sha256`. */
  readonly iterations?: number;
  readonly digest?: string;
  readonly chainMode?: 'cbc' | 'pcbc' | 'cfb' | 'ofb' | 'ctr';
  readonly padding?: 'standard' | 'space' | 'oneandzeroes' | 'null' | 'rijndael_compat' | 'none';
  readonly salt?: field.Hex;
  readonly iv?: field.Hex;
}

type Options = field.Parsed<CryptCbcRecipe>;

const PADDINGS = {
  standard: 'pkcs7',
  space: 'space',
  oneandzeroes: 'iso7816',
  null: 'zero-always',
  rijndael_compat: 'none',
  none: 'none',
} as const;

function paddingOf({ chainMode, padding = 'standard' }: Options): Padding | undefined {
  // Crypt::CBC ignores -padding in these modes, but fills the last block of CFB with zeros.
  if (chainMode === 'ofb' || chainMode === 'ctr') return undefined;
  return chainMode === 'cfb' && padding !== 'none' ? 'zero' : PADDINGS[padding];
}

function derivationOf(pbkdf: Options['pbkdf'], { digest, iterations }: Options): Derivation | undefined {
  if (pbkdf === 'pbkdf2') return { kdf: pbkdf, digest: digest ?? 'sha256', iterations: iterations ?? 10_000 };
  if (digest || iterations) field.misconfigured('digest and iterations apply only with pbkdf "pbkdf2"');
  if (pbkdf === 'none') return undefined;
  return { kdf: pbkdf === 'randomiv' ? pbkdf : 'evp', digest: pbkdf === 'opensslv2' ? 'sha256' : 'md5', iterations: 1 };
}

export const cryptCbc: Format<CryptCbcRecipe, PasswordOrKey> = {
  fields: {
    cipher: field.text,
    keySize: field.count(1, 1024),
    header: field.choice(['salt', 'randomiv', 'none']),
    pbkdf: field.choice(['opensslv1', 'opensslv2', 'pbkdf2', 'randomiv', 'none']),
    iterations: field.iterations,
    digest: field.digest,
    chainMode: field.choice(['cbc', 'pcbc', 'cfb', 'ofb', 'ctr']),
    padding: field.choice(['standard', 'space', 'oneandzeroes', 'null', 'rijndael_compat', 'none']),
    salt: field.hex,
    iv: field.hex,
  },
  secrets: passwordOrKey,
  prepare(options, context) {
    const { chainMode = 'cbc', salt, iv, password, key } = options;
    const { pbkdf = key ? 'none' : options.header === 'randomiv' ? 'randomiv' : 'opensslv1' } = options;
    const { header = pbkdf === 'none' ? 'none' : 'salt' } = options;
    const name = (options.cipher ?? 'AES').replace(/^(Crypt::)?(Cipher::|OpenSSL::)?|_(PP|XS)$/g, '');
    const info = context.loom.info(name);
    if (header === 'randomiv' && info.blockSize !== 8) {
      field.misconfigured(`The randomiv header holds 8 bytes of IV, and ${info.name} needs ${info.blockSize}`);
    }
    if (header !== 'salt' && !salt && !key && pbkdf !== 'none' && pbkdf !== 'randomiv') {
      field.misconfigured(`With header "${header}" the message does not hold the salt of ${pbkdf}: give the salt`);
    }
    return schemeCodec(
      {
        name: 'crypt-cbc',
        spec: { cipher: info.name, mode: chainMode, padding: paddingOf(options) },
        keySize: options.keySize ?? info.keySize,
        ...(header === 'salt' && { magic: 'Salted__', saltLength: 8 }),
        ...(header === 'randomiv' && { magic: 'RandomIV', ivFirst: true }),
        derivation: derivationOf(pbkdf, options),
        derivesIv: pbkdf !== 'randomiv',
        salt,
        iv,
        password,
        key,
        hint: 'Check pbkdf, keySize and the cipher, which was DES by default before Crypt::CBC 3;',
      },
      context,
    );
  },
};
