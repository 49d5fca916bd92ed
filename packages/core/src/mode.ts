// The contract between the registry, which finds engines, and a mode, which turns them into a Cipher.
import type { Cipher, CipherDescription, ModeOptions, ModeSettings } from './cipher.ts';
import type { Algorithm, AsyncCipherEngine, BlockEngine, CipherEngine } from './provider.ts';

/** The engines behind one Cipher. */
export interface EngineSource {
  readonly provider: string;
  engine(ivLength: number): CipherEngine;
  /** An engine that asynchronous calls should use instead, if there is one. */
  asyncEngine?(ivLength: number): AsyncCipherEngine | undefined;
  /** Throws when the policy forbids encrypting. */
  checkEncrypt?(): void;
  destroy?(): void;
}

export interface Mode {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** 2 where the key is two block cipher keys in a row. */
  readonly keyCount?: number;
  /** Checks the options and the block size, and fills in defaults. */
  configure(options: ModeOptions, algorithm: Pick<Algorithm, 'name' | 'blockSize' | 'ivSize'>): ModeSettings;
  /** The mode whose whole ciphers can serve this one, or undefined for none. Default: the mode itself. */
  nativeMode?(description: CipherDescription): string | undefined;
  /** Builds an engine from one block engine per key. Absent for stream ciphers. */
  compose?(blocks: readonly BlockEngine[], description: CipherDescription): CipherEngine;
  /** Refuses keys that the mode forbids. */
  checkKey?(key: Uint8Array): void;
  create(source: EngineSource, description: CipherDescription): Cipher;
}
