// What PBKDF2 and EvpKDF share. Both keep their last digest whole in `words`, past `sigBytes`.
import { Base, defaults, derive, type Options, subtype } from '../lib/base.ts';
import type { Data } from '../lib/buffered.ts';
import type { WordArray } from '../lib/word-array.ts';
import type { Hasher } from './types.ts';

export interface KdfSettings {
  /** In words. */
  keySize: number;
  hasher: Hasher;
  iterations: number;
}

export interface Kdf extends Base {
  cfg: Options<KdfSettings>;
  compute(password: Data, salt: Data): WordArray;
}

export const defineKdf = (
  settings: KdfSettings,
  compute: (password: Data, salt: Data, settings: KdfSettings) => WordArray,
): Kdf =>
  subtype<Kdf>(Base, {
    cfg: defaults(settings),
    init: function (cfg?: object) {
      this.cfg = derive(this.cfg, cfg);
    },
    compute(password, salt) {
      const key = compute(password, salt, this.cfg);
      key.sigBytes = 4 * this.cfg.keySize;
      return key;
    },
  });
