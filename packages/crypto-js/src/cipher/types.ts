import type { CipherSpec } from '@cipherloom/core';
import type { Base, Options } from '../lib/base.ts';
import type { BufferedBlockAlgorithm, Data } from '../lib/buffered.ts';
import type { WordArray } from '../lib/word-array.ts';

export interface Padding {
  /** `blockSize` is in words. */
  pad(data: WordArray, blockSize: number): void;
  unpad(data: WordArray): void;
}

export interface Format {
  stringify(params: CipherParams): string;
  parse(text: string): CipherParams;
}

export interface CipherParams extends Base {
  ciphertext: WordArray;
  key: WordArray;
  iv: WordArray;
  salt?: WordArray;
  formatter: Format;
  toString(formatter?: Format): string;
}

export interface CipherHelper {
  encrypt(message: Data, key: Data, cfg?: object): CipherParams;
  decrypt(ciphertext: CipherParams | string, key: Data, cfg?: object): WordArray;
}

export interface Cipher extends BufferedBlockAlgorithm {
  cfg: Options<{ iv?: WordArray; mode?: Mode; padding?: Padding; drop?: number }>;
  /** What a password is stretched to, in words. */
  keySize: number;
  ivSize: number;
  _ENC_XFORM_MODE: number;
  _DEC_XFORM_MODE: number;
  _xformMode: number;
  _key: WordArray;
  createEncryptor(key: WordArray, cfg?: object): this;
  createDecryptor(key: WordArray, cfg?: object): this;
  process(data: Data): WordArray;
  finalize(data?: Data): WordArray;
  _doReset(): void;
  _doFinalize(): WordArray;
  _createHelper(cipher: Cipher): CipherHelper;
}

/** Works in place on one block of words. */
export interface WordCipher {
  encryptBlock(words: number[], offset: number): void;
  decryptBlock(words: number[], offset: number): void;
}

export interface BlockCipher extends Cipher, WordCipher {
  _mode: Mode;
}

export interface Mode extends Base {
  Encryptor: Mode;
  Decryptor: Mode;
  _cipher: BlockCipher;
  _iv?: number[];
  createEncryptor(cipher: BlockCipher, iv?: number[]): Mode;
  createDecryptor(cipher: BlockCipher, iv?: number[]): Mode;
  processBlock(words: number[], offset: number): void;
}

export type ModeSpec = Pick<CipherSpec, 'counter'> & { readonly mode: string };
