// The contract between the registry, which finds engines, and a mode, which turns them into a Cipher.
import type { Cipher, CipherDescription, Direction, ModeOptions, ModeSettings } from './cipher.ts';
import type { Algorithm, AsyncCipherEngine, BlockEngine, CipherEngine } from './provider.ts';

/** The engines behind one Cipher. */
export interface EngineSource {
  readonly provider: string;
  /** The direction and the message's length, Infinity for a session, let the faster of two providers answer. */
  engine(ivLength: number, direction?: Direction, length?: number): CipherEngine;
  /** An engine that asynchronous calls should use instead, if there is one. */
  asyncEngine?(ivLength: number): AsyncCipherEngine | undefined;
  /** Throws when the policy forbids encrypting. */
  checkEncrypt?(ivLength?: number): void;
  destroy?(): void;
}

/** Keys the same block cipher again, for a mode that derives a key for each message. */
export interface Keying {
  /** The length of the key in use. */
  readonly keySize: number;
  /** The mode destroys the engine, and keeps `key` intact until then. */
  create(key: Uint8Array): BlockEngine;
}

export interface Mode {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** 2 where the key is two block cipher keys in a row. */
  readonly keyCount?: number;
  /** True where the mode is safe without a nonce, as SIV and the key wraps are. */
  readonly deterministic?: boolean;
  /** Checks the options and the block size, and fills in defaults. */
  configure(
    options: ModeOptions,
    algorithm: Pick<Algorithm, 'name' | 'blockSize' | 'ivSize' | 'ivSizes'>,
  ): ModeSettings;
  /** The mode whose whole ciphers can serve this one, or undefined for none. Default: the mode itself. */
  nativeMode?(description: CipherDescription): string | undefined;
  /** Builds an engine from one block engine per key. Absent for stream ciphers. */
  compose?(blocks: readonly BlockEngine[], description: CipherDescription, keying?: Keying): CipherEngine;
  /** Refuses keys that the mode forbids. */
  checkKey?(key: Uint8Array): void;
  /** True where the `legacy` policy may decrypt with a key that `checkKey` refuses. */
  readonly decryptsWithRefusedKeys?: boolean;
  /** The registry adds the methods of `FullCipher`, and takes the tag to be the end of a message. */
  create(source: EngineSource, description: CipherDescription): Cipher;
}
