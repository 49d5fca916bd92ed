// One whole message, under a key or a password.
import { Base64 } from '../enc/base64.ts';
import { EvpKDF } from '../hash/evpkdf.ts';
import type { Hasher } from '../hash/types.ts';
import { Base, defaults, derive, type Options, subtype } from '../lib/base.ts';
import type { Data } from '../lib/buffered.ts';
import { WordArray } from '../lib/word-array.ts';
import { CipherParams, OpenSSLFormat } from './formats.ts';
import type { Cipher, Format, CipherParams as Params } from './types.ts';

export const OpenSSLKdf = {
  /** Sizes are in words. */
  execute(password: Data, keySize: number, ivSize: number, givenSalt?: Data, hasher?: Hasher): Params {
    const salt = givenSalt || WordArray.random(8);
    const size = keySize + ivSize;
    const key = EvpKDF.create(hasher ? { keySize: size, hasher } : { keySize: size }).compute(password, salt);
    const iv = WordArray.create(key.words.slice(keySize), 4 * ivSize);
    key.sigBytes = 4 * keySize;
    return CipherParams.create({ key, iv, salt });
  },
};

interface Serializable<Secret> extends Base {
  cfg: Options<{ format: Format; kdf?: typeof OpenSSLKdf; salt?: Data; hasher?: Hasher; iv?: WordArray }>;
  encrypt(cipher: Cipher, message: Data, secret: Secret, cfg?: object): Params;
  decrypt(cipher: Cipher, ciphertext: Params | string, secret: Secret, cfg?: object): WordArray;
  _parse(ciphertext: Params | string, format: Format & { parse(text: string, caller: unknown): Params }): Params;
}

const parse: Serializable<never>['_parse'] = function (this: unknown, ciphertext, format) {
  if (ciphertext === undefined || ciphertext === null) {
    throw new TypeError(`The ciphertext is ${ciphertext}: give a string or a CipherParams`);
  }
  return typeof ciphertext === 'string' ? format.parse(ciphertext, this) : ciphertext;
};

const parseOpenSSL = OpenSSLFormat.parse;
const parseBase64 = Base64.parse;

function paramsOf(caller: Serializable<never>, ciphertext: Params | string, format: Format): Params {
  const params = caller._parse(ciphertext, format);
  // A parser that the application put in may keep what it returns.
  const builtIn = caller._parse === parse && format.parse === parseOpenSSL && Base64.parse === parseBase64;
  if (typeof ciphertext === 'string' && builtIn) params.ciphertext._unshared = true;
  return params;
}

export const SerializableCipher = subtype<Serializable<WordArray>>(Base, {
  cfg: defaults({ format: OpenSSLFormat }),

  encrypt(cipher, message, key, given) {
    const cfg = derive(this.cfg, given);
    const encryptor = cipher.createEncryptor(key, cfg);
    const ciphertext = encryptor.finalize(message);
    const { iv, mode, padding } = encryptor.cfg;
    const { blockSize } = cipher;
    return CipherParams.create({
      ciphertext,
      key,
      iv,
      algorithm: cipher,
      mode,
      padding,
      blockSize,
      formatter: cfg.format,
    });
  },

  decrypt(cipher, ciphertext, key, given) {
    const cfg = derive(this.cfg, given);
    const params = paramsOf(this, ciphertext, cfg.format);
    return cipher.createDecryptor(key, cfg).finalize(params.ciphertext);
  },

  _parse: parse,
});

/** Derives the IV too, so the option `iv` is ignored. */
export const PasswordBasedCipher = subtype<Serializable<Data>>(SerializableCipher, {
  cfg: defaults({ kdf: OpenSSLKdf }, SerializableCipher.cfg) as Serializable<Data>['cfg'],

  encrypt(cipher, message, password, given) {
    const cfg = derive(this.cfg, given);
    const derived = (cfg.kdf as typeof OpenSSLKdf).execute(
      password,
      cipher.keySize,
      cipher.ivSize,
      cfg.salt,
      cfg.hasher,
    );
    cfg.iv = derived.iv;
    const params = SerializableCipher.encrypt.call(this, cipher, message, derived.key, cfg);
    params.mixIn(derived);
    return params;
  },

  decrypt(cipher, ciphertext, password, given) {
    const cfg = derive(this.cfg, given);
    const params = paramsOf(this, ciphertext, cfg.format);
    const derived = (cfg.kdf as typeof OpenSSLKdf).execute(
      password,
      cipher.keySize,
      cipher.ivSize,
      params.salt,
      cfg.hasher,
    );
    cfg.iv = derived.iv;
    return SerializableCipher.decrypt.call(this, cipher, params, derived.key, cfg);
  },
});
