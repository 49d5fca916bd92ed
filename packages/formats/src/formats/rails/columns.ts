// Encrypted columns, for reading only: Active Record's `encrypts`, and the attr_encrypted gem.
import { CipherloomError } from '@cipherloom/core';
import { misconfigured } from '../../contract/fields.ts';
import type { Codec, Context } from '../../contract/format.ts';
import { invalidInput } from '../../encoding/text.ts';
import { isJsonObject, parseJson } from '../../layout/read.ts';
import { parseLayout } from '../../layout/syntax.ts';
import { destroyAll, firstThatOpens } from '../../schemes/attempts.ts';
import type { KeyPlan } from '../../schemes/plan.ts';
import { schemeCodec } from '../../schemes/scheme-codec.ts';
import { invalidKey, refuseUnused, secretOf } from '../../schemes/secrets.ts';
import { inflate } from './inflate.ts';
import { deserialize } from './payload.ts';
import { digestsOf, type RailsOptions } from './recipe.ts';

const MESSAGE_KEYS = [
  'signSalt',
  'keySize',
  'hmac',
  'purpose',
  'name',
  'expiresIn',
  'ignoreExpiry',
  'urlSafe',
] as const;

const readOnly = (variant: string) => (): never => {
  throw new CipherloomError(
    'UNSUPPORTED',
    `Variant "${variant}" is only for reading. For new values in a column, use jwe`,
  );
};

export function activeRecordCodec(options: RailsOptions, context: Context): Codec {
  refuseUnused(options, [...MESSAGE_KEYS, 'cipher', 'serializer', 'iv'], 'does not apply to variant "active-record"');
  const { iterations = 65_536, password, key } = options;
  const salt = options.salt ?? misconfigured('Variant "active-record" needs key_derivation_salt as its salt');
  const layout = parseLayout('{p: base64(ciphertext), h: {iv: base64(iv), at: base64(tag)}}');
  const codecs = digestsOf(options).map((digest) =>
    schemeCodec(
      {
        name: 'rails',
        spec: 'aes-256-gcm',
        layout,
        password,
        key,
        derivation: { kdf: 'pbkdf2', digest, iterations },
        derivesFromKey: true,
        salt,
        hint: 'The secret is primary_key, or deterministic_key for a deterministic column;',
      },
      context,
    ),
  );
  const open = firstThatOpens(codecs);
  return {
    input: 'text',
    safeguards: { authenticated: true },
    encrypt: readOnly('active-record'),
    async decrypt(message) {
      const value = parseJson(message);
      const headers = isJsonObject(value) ? value.h : undefined;
      if (!isJsonObject(headers)) {
        throw invalidInput('The input is not an Active Record value, which is JSON with "p" and "h"');
      }
      if (headers.k) throw new CipherloomError('UNSUPPORTED', "Active Record's envelope encryption is not read");
      const plaintext = await open(message);
      return headers.c ? inflate(plaintext) : plaintext;
    },
    partsOf: codecs[0].partsOf,
    destroy: () => destroyAll(codecs),
  };
}

/** The gem's three modes: an IV and a salt for each value, an IV alone, or neither. */
function attrKeyPlan(options: RailsOptions, keySize: number): KeyPlan {
  const { iv, salt, password, key } = options;
  if (iv && salt) {
    return {
      password,
      key,
      iv,
      salt,
      derivation: { kdf: 'pbkdf2', digest: 'sha1', iterations: options.iterations ?? 2000 },
    };
  }
  refuseUnused(options, ['salt', 'iterations'], 'applies only with both an iv and a salt');
  if (!iv) return { password, key, derivation: { kdf: 'evp', digest: 'md5', iterations: 2048 }, derivesIv: true };
  const { length } = secretOf('rails', options);
  if (length < keySize)
    throw invalidKey(`Without a salt, attr_encrypted takes a key of ${keySize} bytes, got ${length}`);
  return { password, key, iv, keysFrom: (secret) => ({ key: secret.slice(0, keySize) }) };
}

export function attrEncryptedCodec(options: RailsOptions, context: Context): Codec {
  refuseUnused(options, [...MESSAGE_KEYS, 'digest'], 'does not apply to variant "attr-encrypted"');
  const { cipher = 'aes-256-gcm', serializer = 'none' } = options;
  const { keySize, authenticated } = context.loom.describe(cipher);
  if (authenticated && !options.iv)
    misconfigured('Variant "attr-encrypted" needs the iv, from the column that ends in _iv');
  const codec = schemeCodec(
    {
      name: 'rails',
      spec: cipher,
      ...attrKeyPlan(options, keySize),
      derivesFromKey: true,
      hint: 'Check the iv and any salt, and the cipher, which was aes-256-cbc before attr_encrypted 2;',
    },
    context,
  );
  const { fits, safeguards, scheme, partsOf, destroy } = codec;
  return {
    encrypt: readOnly('attr-encrypted'),
    decrypt: async (message) => deserialize(await codec.decrypt(message), serializer),
    scheme: serializer === 'none' ? scheme : undefined,
    fits,
    partsOf,
    safeguards,
    destroy,
  };
}
