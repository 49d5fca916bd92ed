// Perl's Crypt::CBC. The keys of the recipe are the arguments of its `new`.

import type { Padding } from '@cipherloom/core';
import { type Choice, type Choices, combine, either, fixed, given, named, when } from '../contract/choices.ts';
import type { Clues } from '../contract/clues.ts';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import type { Derivation } from '../schemes/derive.ts';
import { type Costs, costing, counts, givenIv, optionalIv } from '../schemes/habits.ts';
import { schemeCodec } from '../schemes/scheme-codec.ts';
import { type PasswordOrKey, passwordOrKey } from '../schemes/secrets.ts';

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

/** Crypt::CBC takes any block cipher that CPAN has, by default with its longest key. */
function perlCiphers({ loom }: Clues): Choices {
  const popular: Costs = { AES: 0, Blowfish: 0, DES: 1, DES_EDE: 2, Twofish: 3, IDEA: 4, CAST5: 4, Serpent: 5 };
  return loom
    .list()
    .filter(({ blockSize }) => blockSize === 8 || blockSize === 16)
    .flatMap(({ name, keySize, keySizes }) => {
      const shorter = [8, 16, 24, 32].filter((size) => size < keySize && keySizes.includes(size));
      const sizes = shorter.flatMap((size) => fixed({ keySize: size }, size === 16 ? 2 : 4));
      return combine(fixed({ cipher: name }, popular[name] ?? 6), either(fixed({}), sizes));
    });
}

function commonKeyings(clues: Clues): Choices {
  const { header, key } = clues;
  const digests = either(fixed({}), named('digest', { sha512: 3, sha1: 3 }));
  const pbkdf2 = combine(fixed({ pbkdf: 'pbkdf2' }, 1), digests, counts(clues, 10_000));
  const salted = either(named('pbkdf', { opensslv1: 0, opensslv2: 2 }), pbkdf2);
  const ivs = either(givenIv(clues, 16), givenIv(clues, 8));
  if (header === 'Salted__') return when(!key, costing(2, salted, optionalIv(clues)));
  if (header === 'RandomIV') {
    const kdfs = key ? fixed({}) : named('pbkdf', { randomiv: 0, none: 3, opensslv1: 5 });
    return combine(fixed({ header: 'randomiv' }), kdfs);
  }
  if (key) return costing(3, ivs);
  const unsalted = combine(named('pbkdf', { none: 0, randomiv: 1, opensslv1: 3 }), ivs);
  return combine(fixed({ header: 'none' }, 3), either(unsalted, combine(salted, given('salt', clues.salts))));
}

function* candidates(clues: Clues): Iterable<Choice> {
  if (!clues.message) return;
  const modes = either(fixed({}), named('chainMode', { ctr: 5, cfb: 5, ofb: 5, pcbc: 5 }));
  const settings = combine(modes, commonKeyings(clues));
  if (settings.length === 0) return;
  for (const cipher of perlCiphers(clues)) {
    if (!clues.key || !cipher.settings.keySize) yield* combine([cipher], settings);
  }
}

export const cryptCbc: Format<CryptCbcRecipe, PasswordOrKey> = {
  name: 'crypt-cbc',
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
  candidates,
  paddings: { pkcs7: [0], 'zero-always': [3, 'null'], space: [3], iso7816: [3, 'oneandzeroes'], none: [5] },
  usual: ({ header }) => when(header === 'RandomIV', fixed({ cipher: 'Blowfish', header: 'randomiv' }, 1.3)),
};
