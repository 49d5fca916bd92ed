import { construct, defaults, derive, subtype } from '../lib/base.ts';
import { BufferedBlockAlgorithm, type Data } from '../lib/buffered.ts';
import type { WordArray } from '../lib/word-array.ts';
import { HMAC, hmacKey } from './hmac.ts';
import { nativeHash, nativeHmac } from './native.ts';
import type { Hasher as HasherType } from './types.ts';

export type Hasher = HasherType;

export const Hasher = subtype<Hasher>(BufferedBlockAlgorithm, {
  cfg: defaults({}),
  blockSize: 16,

  init: function (cfg?: object) {
    this.cfg = derive(this.cfg, cfg);
    this.reset();
  },

  reset() {
    BufferedBlockAlgorithm.reset.call(this);
    this._doReset();
  },

  update(data) {
    this._append(data);
    this._process();
    return this;
  },

  finalize(data) {
    if (data) this._append(data);
    return this._doFinalize();
  },

  _createHelper:
    (hasher) =>
    (message: Data, cfg?: object): WordArray =>
      nativeHash(hasher, message) ?? construct(hasher, cfg).finalize(message),

  _createHmacHelper:
    (hasher) =>
    (message: Data, key: Data): WordArray =>
      nativeHmac(hasher, message, () => hmacKey(construct(hasher), key)) ??
      construct(HMAC, hasher, key).finalize(message),
});
