// What each tool allows, and how commonly it is used. The costs are estimates from manuals and much-copied snippets.
import type { Padding, Registry } from '@cipherloom/core';
import { type Choices, combine, either, fixed, named, numbered } from '../contract/choices.ts';

type Costs = Readonly<Record<string, number>>;

const WIDE_MODES = { cbc: 0, ctr: 3, ecb: 4, cfb: 4, ofb: 5, cfb8: 6, cfb1: 8 };
const OLD_MODES = { cbc: 0, ecb: 3, cfb: 4, ofb: 4 };

const inModes = (ciphers: Costs, modes: Costs): Choices =>
  Object.entries(ciphers).flatMap(([cipher, cost]) =>
    Object.entries(modes).flatMap(([mode, more]) => fixed({ cipher: `${cipher}-${mode}` }, cost + more)),
  );

const inSizes = (family: string, cost: number): Costs => ({
  [`${family}-256`]: cost,
  [`${family}-128`]: cost + 1,
  [`${family}-192`]: cost + 2,
});

export const opensslCiphers = (): Choices =>
  either(
    inModes({ ...inSizes('aes', 0), ...inSizes('camellia', 5), ...inSizes('aria', 6) }, WIDE_MODES),
    inModes({ 'des-ede3': 2, des: 3 }, { ...OLD_MODES, cfb8: 6, cfb1: 8 }),
    inModes({ bf: 3, cast5: 5, rc2: 5, 'des-ede': 6, idea: 6, seed: 6, rc5: 8 }, OLD_MODES),
    inModes({ sm4: 6 }, { ...OLD_MODES, ctr: 3 }),
    named('cipher', { rc4: 4, 'rc4-40': 8, 'rc2-40-cbc': 8, 'rc2-64-cbc': 8, 'desx-cbc': 8 }),
  );

export const nodeCiphers = (): Choices => either(opensslCiphers(), inModes(inSizes('aes', 0), { gcm: 5 }));

export const cryptojsCiphers = (): Choices =>
  either(inModes({ 'aes-256': 0, 'des-ede3': 3, des: 3 }, { ...OLD_MODES, ctr: 3 }), fixed({ cipher: 'rc4' }, 4));

export const OPENSSL_DIGESTS: Costs = { sha1: 3, sha512: 3, sha384: 6, sha224: 7, ripemd160: 7, whirlpool: 8 };

/** Iteration counts that people pick, beside the tool's own default. */
export function iterationCounts(usual: number): Choices {
  const quick = { 1: 6, 2: 5, 5: 7, 10: 6, 100: 5, 500: 7, 1000: 3, 1024: 6, 2000: 6, 2048: 7, 4096: 6, 5000: 6 };
  const slow = { 20000: 7, 50000: 7, 65536: 7, 100000: 3, 200000: 8, 250000: 8, 500000: 8, 600000: 7, 1000000: 6 };
  return numbered('iterations', { ...quick, 10000: 3, ...slow, [usual]: 0 });
}

/** Crypt::CBC takes any block cipher that CPAN has, by default with its longest key. */
export function perlCiphers(loom: Registry): Choices {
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

export const DOTNET_CIPHERS: Readonly<Record<string, { cost: number; blockSize: number; keySizes: Costs }>> = {
  AES: { cost: 0, blockSize: 16, keySizes: { 32: 0, 16: 1, 24: 4 } },
  DES_EDE: { cost: 1, blockSize: 8, keySizes: { 24: 0, 16: 1 } },
  DES: { cost: 3, blockSize: 8, keySizes: { 8: 0 } },
  'Rijndael-256': { cost: 3, blockSize: 32, keySizes: { 32: 0, 16: 3, 24: 4 } },
  RC2: { cost: 5, blockSize: 8, keySizes: { 16: 0, 8: 2, 5: 3 } },
  'Rijndael-192': { cost: 7, blockSize: 24, keySizes: { 32: 0, 24: 1, 16: 2 } },
};

/** "Ivan Medvedev", the salt of the most copied .NET snippet. */
export const SNIPPET_SALT = '4976616e204d65647665646576';

/** The IVs of other such snippets, by block size. */
export const SNIPPET_IVS: Readonly<Record<number, readonly string[]>> = {
  8: ['1234567890abcdef', '0102030405060708'],
  16: ['40314232633344346535463667374838', '000102030405060708090a0b0c0d0e0f'],
};

/** Each with its cost and block size. */
export const MCRYPT_CIPHERS: Readonly<Record<string, readonly [number, number]>> = {
  'rijndael-128': [0, 16],
  'rijndael-256': [0, 32],
  blowfish: [1, 8],
  tripledes: [1, 8],
  des: [2, 8],
  twofish: [3, 16],
  'rijndael-192': [4, 24],
  serpent: [4, 16],
  'cast-128': [4, 8],
  'blowfish-compat': [5, 8],
  xtea: [5, 8],
  rc2: [5, 8],
};

export function jasyptAlgorithms(): Choices {
  const aes = [1, 224, 256, 384, 512].flatMap((sha) => [128, 256].map((bits) => `PBEWithHMACSHA${sha}AndAES_${bits}`));
  return named('algorithm', {
    ...Object.fromEntries(aes.map((name) => [name, 5])),
    PBEWithMD5AndDES: 0,
    PBEWithHMACSHA512AndAES_256: 0,
    PBEWithMD5AndTripleDES: 2,
  });
}

/** The cost of a padding, and the tool's own name for it where that differs. */
export const PADDING_HABITS: Readonly<Record<string, Partial<Record<Padding, readonly [number, string?]>>>> = {
  openssl: { pkcs7: [0], none: [4] },
  'node-legacy': { pkcs7: [0], none: [4] },
  cryptojs: { pkcs7: [0], zero: [3], none: [4], iso7816: [5], x923: [5], iso10126: [5] },
  'crypt-cbc': {
    pkcs7: [0],
    'zero-always': [3, 'null'],
    space: [3],
    iso7816: [3, 'oneandzeroes'],
    none: [5],
  },
  dotnet: { pkcs7: [0], zero: [3], none: [4], iso10126: [4], x923: [5] },
  mcrypt: { zero: [0], pkcs7: [1] },
};
