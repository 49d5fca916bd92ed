// PHP's mcrypt, under its own names. The password is the key.

import type { Padding, Session } from '@cipherloom/core';
import * as field from '../../contract/fields.ts';
import type { Format } from '../../contract/format.ts';
import { padding, schemeCodec } from '../../schemes/scheme-codec.ts';
import { type PasswordOrKey, passwordOrKey, secretOf } from '../../schemes/secrets.ts';
import { NOTHING } from '../../streams/sessions.ts';
import { blowfishCompat } from './blowfish-compat.ts';
import { candidates, usual } from './habits.ts';

export interface McryptRecipe {
  readonly format: 'mcrypt';
  /** Such as `rijndael-128`, which is AES. */
  readonly cipher: string;
  /** `cfb` and `ofb` feed back 8 bits, `ncfb` and `nofb` a block. */
  readonly mode: 'ecb' | 'cbc' | 'cfb' | 'ofb' | 'ncfb' | 'nofb' | 'ctr' | 'stream';
  readonly iv?: field.Hex;
  /** Where the IV comes before the ciphertext. */
  readonly ivFirst?: boolean;
  /** Default for `ecb` and `cbc`: `zero`. Many programs added `pkcs7` themselves. */
  readonly padding?: Padding;
}

const THREE_SIZES = [16, 24, 32];

/** The registry's name, and the sizes that a key is padded to. A lone number is the most of any size. */
const CIPHERS: Record<string, readonly [string, readonly number[] | number]> = {
  'rijndael-128': ['AES', THREE_SIZES],
  'rijndael-192': ['Rijndael-192', THREE_SIZES],
  'rijndael-256': ['Rijndael-256', THREE_SIZES],
  twofish: ['Twofish', THREE_SIZES],
  serpent: ['Serpent', THREE_SIZES],
  'cast-128': ['CAST5', [5, 10, 16]],
  xtea: ['XTEA', [16]],
  des: ['DES', [8]],
  tripledes: ['DES_EDE', [24]],
  blowfish: ['Blowfish', 56],
  'blowfish-compat': ['Blowfish', 56],
  rc2: ['RC2', 128],
  arcfour: ['RC4', 256],
};

const MODES = { ecb: 'ECB', cbc: 'CBC', cfb: 'CFB8', ofb: 'OFB8', ncfb: 'CFB', nofb: 'OFB', ctr: 'CTR' } as const;

/** Before PHP 5.6, a short key was padded with zeros and a long one was cut. */
function fitKey(secret: Uint8Array, sizes: readonly number[] | number): Uint8Array {
  if (typeof sizes === 'number') return secret.slice(0, sizes);
  const key = new Uint8Array(sizes.find((size) => size >= secret.length) ?? Math.max(...sizes));
  key.set(secret.subarray(0, key.length));
  return key;
}

/** mcrypt pads even an empty text to one block. */
function neverEmpty(): Session {
  let empty = true;
  return {
    update(chunk) {
      empty &&= chunk.length === 0;
      return chunk;
    },
    final: () => (empty ? Uint8Array.of(0) : NOTHING),
  };
}

export const mcrypt: Format<McryptRecipe, PasswordOrKey> = {
  name: 'mcrypt',
  fields: {
    cipher: field.choice(Object.keys(CIPHERS)),
    mode: field.choice(['ecb', 'cbc', 'cfb', 'ofb', 'ncfb', 'nofb', 'ctr', 'stream']),
    iv: field.hex,
    ivFirst: field.flag,
    padding,
  },
  secrets: passwordOrKey,
  prepare(options, context) {
    const { cipher: name, mode, iv, ivFirst } = options;
    if (!name || !mode) field.misconfigured('An mcrypt recipe needs a cipher and a mode, such as rijndael-128 and cbc');
    if ((name === 'arcfour') !== (mode === 'stream')) field.misconfigured('arcfour, and only it, has mode "stream"');
    const [cipher, sizes] = CIPHERS[name];
    const { padding = mode === 'ecb' || mode === 'cbc' ? 'zero' : undefined } = options;
    const key = fitKey(secretOf('mcrypt', options), sizes);
    const effectiveKeyBits = cipher === 'RC2' ? 1024 : undefined;
    return schemeCodec(
      {
        name: 'mcrypt',
        spec: { cipher, mode: mode === 'stream' ? undefined : MODES[mode], padding, effectiveKeyBits },
        // PHP code often passes an IV to ECB, which ignores it.
        iv: mode === 'ecb' ? undefined : iv,
        ivFirst,
        ...(options.key ? { key } : { password: key }),
        ...(options.key && options.key.length < 16 && { weakness: `a ${options.key.length}-byte key can be guessed` }),
        ...(name === 'blowfish-compat' && {
          weakness: 'this variant of the cipher is only for old data',
          createCipher: (key) => blowfishCompat(context.loom, key, MODES[mode as keyof typeof MODES], padding),
        }),
        beforeEncrypt: padding === 'zero' ? neverEmpty : undefined,
        hint: 'mcrypt itself pads with zeros, and its rijndael-256 is not AES-256;',
      },
      context,
    );
  },
  candidates,
  paddings: { zero: [0], pkcs7: [3] },
  usual,
};
