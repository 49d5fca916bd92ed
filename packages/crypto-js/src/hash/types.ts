import type { Options } from '../lib/base.ts';
import type { BufferedBlockAlgorithm, Data } from '../lib/buffered.ts';
import type { WordArray } from '../lib/word-array.ts';

export interface Hasher extends BufferedBlockAlgorithm {
  cfg: Options<{ outputLength?: number }>;
  update(data: Data): this;
  /** Does not reset: a second call goes on from the padded state, and programs have stored what that gives. */
  finalize(data?: Data): WordArray;
  _doReset(): void;
  _doFinalize(): WordArray;
  _createHelper(hasher: Hasher): (message: Data, cfg?: object) => WordArray;
  _createHmacHelper(hasher: Hasher): (message: Data, key: Data) => WordArray;
}
