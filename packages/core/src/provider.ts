// What a backend implements. Core and the modes validate first, so engines only ever see sound input.
import type { Session } from './cipher.ts';

/** `weak`: no practical break, but too small a block or margin for new data. `unrated`: the provider did not say. */
export type Strength = 'strong' | 'weak' | 'broken' | 'unrated';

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
  /** 1 for a stream cipher. */
  readonly blockSize: number;
  readonly keySizes: readonly number[];
  /** The largest standard key, where `keySizes` goes beyond the standard. */
  readonly keySize?: number;
  readonly defaultRounds: number;
  readonly strength?: Strength;
  /** The nonce size of a stream cipher. */
  readonly ivSize?: number;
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
  destroy?(): void;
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

export interface Provider {
  readonly name: string;
  /** Bare block ciphers. Each one gets every mode that its block size allows. */
  readonly blocks?: readonly BlockDefinition[];
  /** Whole ciphers, used in preference to composing the mode. */
  readonly ciphers?: readonly CipherDefinition[];
  /** Whole ciphers that serve only `encryptAsync` and `decryptAsync`. */
  readonly asyncCiphers?: readonly CipherDefinition<AsyncCipherEngine>[];
  /** Whether the backend runs in FIPS mode now. */
  fips?(): boolean;
}
