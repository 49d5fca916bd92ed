// What a backend implements. Core and the modes validate first, so engines only ever see sound input.
import type { Session, Strength } from './cipher.ts';

/**
 * How a backend computes a cipher, which decides whether its timing can leak the key through the processor's cache.
 *
 * - `hardware`: the processor's own cipher instructions, where it has them.
 * - `table-free`: software that indexes no table by a secret.
 * - `tables`: software that does.
 */
export type Technique = 'hardware' | 'table-free' | 'tables';

/** What an OpenSSL name says beyond its cipher, as `des-ede3` says that the key has 24 bytes. */
export interface OpenSslName {
  /** The only key size that the name accepts. */
  readonly keySize?: number;
  /** The key size to derive, where the name accepts others too. */
  readonly usualKeySize?: number;
  readonly effectiveKeyBits?: number;
  /** The mode when the name stands alone, as `bf` stands for `bf-cbc`. */
  readonly mode?: string;
  /** The IV size when the name stands alone. */
  readonly ivSize?: number;
}

/** What an engine is created with, besides its key. */
export interface EngineOptions {
  /** The caller's choice, or the default for this key size. */
  readonly rounds: number;
  readonly effectiveKeyBits?: number;
  /** In bytes, for authenticated modes. */
  readonly tagLength?: number;
}

/** Facts about an algorithm. Sizes are in bytes. */
export interface Algorithm {
  readonly name: string;
  /** Other spellings of the name. Case, `-` and `_` never matter. */
  readonly aliases?: readonly string[];
  /** Names that imply a key size or a mode. Each may be followed by a mode, as in `des-ede3-cbc`. */
  readonly openSslNames?: Readonly<Record<string, OpenSslName>>;
  /** 1 for a stream cipher. */
  readonly blockSize: number;
  readonly keySizes: readonly number[];
  /** The largest standard key, where `keySizes` goes beyond the standard. */
  readonly keySize?: number;
  readonly defaultRounds: number;
  readonly strength?: Strength;
  /** The nonce size of a stream cipher. */
  readonly ivSize?: number;
  /** Every IV size that a stream cipher takes when it is used bare, where `ivSize` is not the only one. */
  readonly ivSizes?: readonly number[];
  /** Of this definition, in its worse direction and with its key schedule. Absent: not stated. */
  readonly technique?: Technique;
  /** True for RC2, whose key schedule has a second length. */
  readonly takesEffectiveKeyBits?: boolean;
  /** Without it, any positive count reaches `create`. */
  allowedRounds?(keySize: number): readonly [min: number, max: number];
  /** Why this backend cannot serve the request here and now, or undefined when it can. */
  unavailable?(keySize: number, options: EngineOptions): string | undefined;
}

/**
 * Input and output have the same length, a positive number of whole blocks, at any byte offset.
 * They are either the same bytes or do not overlap.
 */
export interface BlockEngine {
  encryptBlocks(input: Uint8Array, output: Uint8Array): void;
  decryptBlocks(input: Uint8Array, output: Uint8Array): void;
  /** Wipes the key schedule. */
  destroy?(): void;
}

export interface BlockDefinition extends Algorithm {
  /** `key` is a private copy that stays intact until the engine is destroyed. */
  create(key: Uint8Array, options: EngineOptions): BlockEngine;
}

/**
 * A cipher in one mode. Every call stands alone, returns fresh bytes and leaves its arguments unchanged.
 *
 * - ECB, CBC and PCBC get a positive number of whole blocks and never pad.
 * - CFB, OFB and CTR get any positive length. CTR counts big-endian and never carries out of the last four bytes.
 * - XTS gets one data unit, with the tweak as `iv`.
 * - Authenticated modes write and read the tag as part of the message.
 */
export interface CipherEngine<Aad = Uint8Array> {
  encrypt(input: Uint8Array, iv: Uint8Array, aad: Aad): Uint8Array;
  /** Returns undefined when the tag is wrong. */
  decrypt(input: Uint8Array, iv: Uint8Array, aad: Aad): Uint8Array | undefined;
  /** Lets a stream cipher or an authenticated mode encrypt piece by piece without holding the message. */
  encryptor?(iv: Uint8Array, aad: Aad): Session;
  /**
   * For the ChaCha and Salsa families: XORs the input with the keystream from this 64-byte block on. `iv` has the
   * definition's `ivSize`. The input has a positive length, and never runs past block 2^32 - 1.
   * `output` is as for `OutputEngine`.
   */
  encryptFrom?(input: Uint8Array, iv: Uint8Array, block: number, output?: Uint8Array): Uint8Array;
  destroy?(): void;
}

/**
 * An engine that may write into `output` and return it, in place of fresh bytes. `output` has exactly the length of
 * the result. It does not overlap `input`, except that in an unauthenticated mode the two may be the same bytes.
 * A function that declares fewer than three parameters, as `(...args)` does, is never given it.
 */
export interface OutputEngine<Aad = Uint8Array> extends CipherEngine<Aad> {
  encrypt(input: Uint8Array, iv: Uint8Array, aad: Aad, output?: Uint8Array): Uint8Array;
  decrypt(input: Uint8Array, iv: Uint8Array, aad: Aad, output?: Uint8Array): Uint8Array | undefined;
}

/** The contract of `CipherEngine`, for a backend that can only answer later. */
export interface AsyncCipherEngine {
  encrypt(input: Uint8Array, iv: Uint8Array, aad: Uint8Array): Promise<Uint8Array>;
  decrypt(input: Uint8Array, iv: Uint8Array, aad: Uint8Array): Promise<Uint8Array | undefined>;
  destroy?(): void;
}

export interface CipherDefinition<Engine = CipherEngine> extends Algorithm {
  readonly mode: string;
  /** Where the backend takes fewer IV sizes than the mode does; the others are composed from its blocks. */
  acceptsIv?(length: number): boolean;
  /** `key` is a private copy that stays intact until the engine is destroyed. XTS gets both of its keys in one. */
  create(key: Uint8Array, options: EngineOptions): Engine;
}

/** A MAC that is no mode of a block cipher, such as Poly1305. */
export interface MacEngine {
  /** Begins a message. `final` returns the whole tag. */
  start(): { update(chunk: Uint8Array): void; final(): Uint8Array };
  destroy?(): void;
}

export interface MacDefinition {
  readonly name: string;
  readonly technique?: Technique;
  /** Why this backend cannot serve here and now, or undefined when it can. */
  unavailable?(): string | undefined;
  /** `key` is a private copy that stays intact until the engine is destroyed. */
  create(key: Uint8Array): MacEngine;
}

export interface Provider {
  readonly name: string;
  /** Bare block ciphers. Each one gets every mode that its block size allows. */
  readonly blocks?: readonly BlockDefinition[];
  /** Whole ciphers, used in preference to composing the mode. */
  readonly ciphers?: readonly CipherDefinition[];
  /** Whole ciphers that serve only `encryptAsync` and `decryptAsync`. */
  readonly asyncCiphers?: readonly CipherDefinition<AsyncCipherEngine>[];
  readonly macs?: readonly MacDefinition[];
  /** Whether the backend runs in FIPS mode now. */
  fips?(): boolean;
}
