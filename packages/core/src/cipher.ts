// What users hold: a spec, and the keyed objects made from it. Sizes are in bytes.
import type { Strength } from './provider.ts';

export type Padding = 'pkcs7' | 'none' | 'iso7816' | 'x923' | 'iso10126' | 'zero' | 'zero-always' | 'space';

export interface CounterOptions {
  /** Big-endian counts in the last `width` bytes of the IV, little-endian in the first. Default: big. */
  readonly endian?: 'big' | 'little';
  /** Default: the whole block. */
  readonly width?: number;
  /** Counts once before the first block. */
  readonly preIncrement?: boolean;
}

export interface ModeOptions {
  readonly padding?: Padding;
  readonly tagLength?: number;
  readonly counter?: CounterOptions;
}

export interface KeyScheduleOptions {
  readonly rounds?: number;
  /** RC2 only. Default: the key's own length. */
  readonly effectiveKeyBits?: number;
}

export interface CipherSpec extends ModeOptions, KeyScheduleOptions {
  readonly cipher: string;
  /** Only a stream cipher can do without. */
  readonly mode?: string;
  /** Accepts keys of this size alone, as the 256 in `aes-256-gcm` does. */
  readonly keySize?: number;
}

/** An OpenSSL name, a Java transformation or a spec object. */
export type Spec = string | CipherSpec;

export interface CipherInfo {
  readonly name: string;
  /** 1 for a stream cipher. */
  readonly blockSize: number;
  /** The largest standard key. */
  readonly keySize: number;
  readonly minKeySize: number;
  readonly maxKeySize: number;
  readonly keySizes: readonly number[];
  readonly defaultRounds: number;
  readonly strength: Strength;
}

/** What a mode makes of a spec's options, with defaults filled in. */
export interface ModeSettings extends ModeOptions {
  /** The IV size to generate; some modes accept others too. 0 when the mode takes none. */
  readonly ivSize: number;
  readonly authenticated: boolean;
}

/** A spec with its names resolved and its defaults filled in. */
export interface CipherDescription extends ModeSettings, KeyScheduleOptions {
  /** For messages, such as `AES-CBC`. */
  readonly name: string;
  readonly cipher: string;
  readonly mode: string;
  readonly blockSize: number;
  /** The key size to generate or derive. */
  readonly keySize: number;
  readonly keySizes: readonly number[];
  readonly strength: Strength;
}

export interface BlockCipher extends CipherInfo {
  readonly provider: string;
  /** Exactly one block; empty in, empty out. */
  encrypt(block: Uint8Array): Uint8Array;
  decrypt(block: Uint8Array): Uint8Array;
  /** Whole blocks into the start of `output`, which may be `input` itself. */
  encryptBlocks(input: Uint8Array, output: Uint8Array): void;
  decryptBlocks(input: Uint8Array, output: Uint8Array): void;
  /** Wipes the key schedule. Later calls fail. */
  destroy(): void;
}

export interface MessageOptions {
  readonly iv?: Uint8Array;
  /** Authenticated but not encrypted. Only SIV takes a list. */
  readonly aad?: Uint8Array | readonly Uint8Array[];
}

/** One message, piece by piece. The result is everything that `update` and `final` return, in order. */
export interface Session {
  update(chunk: Uint8Array): Uint8Array;
  final(): Uint8Array;
}

/** A key in a mode, for any number of messages. */
export interface Cipher {
  readonly description: CipherDescription;
  readonly provider: string;
  encrypt(data: Uint8Array, options?: MessageOptions): Uint8Array;
  decrypt(data: Uint8Array, options?: MessageOptions): Uint8Array;
  encryptAsync(data: Uint8Array, options?: MessageOptions): Promise<Uint8Array>;
  decryptAsync(data: Uint8Array, options?: MessageOptions): Promise<Uint8Array>;
  encryptor(options?: MessageOptions): Session;
  /** In an authenticated mode, all plaintext comes from `final`, once the tag is verified. */
  decryptor(options?: MessageOptions): Session;
  /** Wipes the key. Later calls fail, on open sessions too. Asynchronous calls under way finish first. */
  destroy(): void;
}
