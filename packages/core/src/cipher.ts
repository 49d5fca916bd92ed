// What users hold: a spec, and the keyed objects made from it. Sizes are in bytes.

/** `weak`: no practical break, but too small a block or margin for new data. `unrated`: the provider did not say. */
export type Strength = 'strong' | 'weak' | 'broken' | 'unrated';

/**
 * A result. It is always a `Uint8Array<ArrayBuffer>`, and passes for one in `Blob`, `Response` and WebCrypto.
 * The buffer's type is left open so that an implementation that declares plain `Uint8Array` fits as well.
 */
// biome-ignore lint/suspicious/noExplicitAny: the only buffer type that is assignable in both directions
export type Bytes = Uint8Array<any>;

export type Direction = 'encrypt' | 'decrypt';

/** `[Symbol.dispose]`, which is `destroy`, wherever the program's `lib` declares that symbol. */
export type Disposes = Record<
  SymbolConstructor extends { readonly dispose: infer Key extends symbol } ? Key : never,
  () => void
>;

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
  /** Every IV size that is accepted, where they are a few that do not form a range. */
  readonly ivSizes?: readonly number[];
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
  encrypt(block: Uint8Array): Bytes;
  decrypt(block: Uint8Array): Bytes;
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
  /** For CTR and the stream ciphers: how many bytes of the message come before this data. */
  readonly offset?: number;
  /**
   * The result is written at the start of this array, and returned as a view of it. It may overlap the data.
   * A failed decryption leaves no plaintext in it. Sessions do not take it.
   */
  readonly output?: Uint8Array;
}

/** One message, piece by piece. The result is everything that `update` and `final` return, in order. */
export interface Session {
  update(chunk: Uint8Array): Bytes;
  final(): Bytes;
}

/** A key in a mode, for any number of messages. This is what a mode implements; `createRegistry` makes it a `FullCipher`. */
export interface Cipher {
  readonly description: CipherDescription;
  readonly provider: string;
  encrypt(data: Uint8Array, options?: MessageOptions): Bytes;
  decrypt(data: Uint8Array, options?: MessageOptions): Bytes;
  encryptAsync(data: Uint8Array, options?: MessageOptions): Promise<Bytes>;
  decryptAsync(data: Uint8Array, options?: MessageOptions): Promise<Bytes>;
  encryptor(options?: MessageOptions): Session;
  /** In an authenticated mode, all plaintext comes from `final`, once the tag is verified. */
  decryptor(options?: MessageOptions): Session;
  /** Wipes the key. Later calls fail, on open sessions too. Asynchronous calls under way finish first. */
  destroy(): void;
}

export type SealOptions = Pick<MessageOptions, 'aad'>;

export type DetachedOptions = Pick<MessageOptions, 'iv' | 'aad'>;

/** A `Cipher` with the methods that are built on it. Those declared here need an authenticated mode. */
export interface FullCipher extends Cipher, Disposes {
  /**
   * Encrypts under a random nonce of `description.ivSize` bytes, and puts the nonce in front.
   * Seal at most 2^32 messages under one key with a 12-byte nonce, and 2^48 with a 16-byte one.
   * A 24-byte nonce has no limit that can be reached.
   */
  seal(data: Uint8Array, options?: SealOptions): Uint8Array<ArrayBuffer>;
  open(sealed: Uint8Array, options?: SealOptions): Uint8Array<ArrayBuffer>;
  sealAsync(data: Uint8Array, options?: SealOptions): Promise<Uint8Array<ArrayBuffer>>;
  openAsync(sealed: Uint8Array, options?: SealOptions): Promise<Uint8Array<ArrayBuffer>>;
  /** As `encrypt`, with the tag apart from the ciphertext. */
  encryptDetached(
    data: Uint8Array,
    options?: DetachedOptions,
  ): { ciphertext: Uint8Array<ArrayBuffer>; tag: Uint8Array<ArrayBuffer> };
  /** The tag must have exactly `description.tagLength` bytes. */
  decryptDetached(ciphertext: Uint8Array, tag: Uint8Array, options?: DetachedOptions): Uint8Array<ArrayBuffer>;
}
