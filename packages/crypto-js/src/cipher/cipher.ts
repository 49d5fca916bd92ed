// The types that every cipher extends, ours and an application's own.
import { defaults, derive, subtype } from '../lib/base.ts';
import { BufferedBlockAlgorithm } from '../lib/buffered.ts';
import type { WordArray } from '../lib/word-array.ts';
import { CBC } from './modes.ts';
import { Pkcs7 } from './paddings.ts';
import { PasswordBasedCipher, SerializableCipher } from './serializable.ts';
import type { BlockCipher as BlockCipherType, Cipher as CipherType, Mode, Padding } from './types.ts';

export const isEncrypting = (cipher: CipherType): boolean => cipher._xformMode === cipher._ENC_XFORM_MODE;

export const Cipher = subtype<CipherType>(BufferedBlockAlgorithm, {
  cfg: defaults({}),
  keySize: 4,
  ivSize: 4,
  _ENC_XFORM_MODE: 1,
  _DEC_XFORM_MODE: 2,

  createEncryptor(key, cfg) {
    return this.create(this._ENC_XFORM_MODE, key, cfg);
  },

  createDecryptor(key, cfg) {
    return this.create(this._DEC_XFORM_MODE, key, cfg);
  },

  init: function (direction: number, key: WordArray, cfg?: object) {
    this.cfg = derive(this.cfg, cfg);
    this._xformMode = direction;
    this._key = key;
    this.reset();
  },

  reset() {
    BufferedBlockAlgorithm.reset.call(this);
    this._doReset();
  },

  process(data) {
    this._append(data);
    return this._process();
  },

  finalize(data) {
    if (data) this._append(data);
    return this._doFinalize();
  },

  // Any string is a password, even one that looks like a hex key.
  _createHelper: (cipher) => ({
    encrypt: (message, key, cfg) =>
      typeof key === 'string'
        ? PasswordBasedCipher.encrypt(cipher, message, key, cfg)
        : SerializableCipher.encrypt(cipher, message, key, cfg),
    decrypt: (ciphertext, key, cfg) =>
      typeof key === 'string'
        ? PasswordBasedCipher.decrypt(cipher, ciphertext, key, cfg)
        : SerializableCipher.decrypt(cipher, ciphertext, key, cfg),
  }),
});

export const StreamCipher = subtype<CipherType>(Cipher, {
  blockSize: 1,
  _doFinalize() {
    return this._process(true);
  },
});

function required<Value>(value: Value | undefined, what: string, example: string): Value {
  if (value) return value;
  throw new TypeError(`The option ${what} is ${value}: leave it out, or give one such as CryptoJS.${example}`);
}

export const BlockCipher = subtype<BlockCipherType>(Cipher, {
  cfg: defaults({ mode: CBC, padding: Pkcs7 }, Cipher.cfg),
  blockSize: 4,

  reset() {
    Cipher.reset.call(this);
    const mode = required<Mode>(this.cfg.mode, 'mode', 'mode.CBC');
    const iv = this.cfg.iv?.words;
    if (isEncrypting(this)) {
      this._mode = mode.createEncryptor(this, iv);
    } else {
      this._mode = mode.createDecryptor(this, iv);
      // The last block may be padding.
      this._minBufferSize = 1;
    }
  },

  _doProcessBlock(words, offset) {
    this._mode.processBlock(words, offset);
  },

  _doFinalize() {
    const padding = required<Padding>(this.cfg.padding, 'padding', 'pad.Pkcs7');
    if (isEncrypting(this)) padding.pad(this._data, this.blockSize);
    const output = this._process(true);
    if (!isEncrypting(this)) padding.unpad(output);
    return output;
  },
});
