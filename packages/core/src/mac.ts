// Message authentication codes: what users hold, and the contract between the registry and a scheme.
import type { BlockCipher, Cipher, CipherInfo, Padding, Spec } from './cipher.ts';
import type { Policy } from './policy.ts';
import type { MacEngine } from './provider.ts';

export interface MacSpec {
  readonly mac: string;
  /** The block cipher, for a MAC that is built on one. */
  readonly cipher?: string;
  /** Accepts keys of this size alone, as the 256 in `aes-256-cmac` does. */
  readonly keySize?: number;
  /** In bytes. Default: the whole tag. */
  readonly tagLength?: number;
  readonly padding?: Padding;
}

/** One message, piece by piece. Either `final` or `verify` ends it. */
export interface MacSession {
  update(chunk: Uint8Array): void;
  final(): Uint8Array<ArrayBuffer>;
  verify(tag: Uint8Array): boolean;
}

/** A key in a MAC. */
export interface Mac {
  readonly name: string;
  readonly provider: string;
  readonly tagLength: number;
  compute(data: Uint8Array): Uint8Array<ArrayBuffer>;
  /** Reads every byte of the tag, wherever the first difference is. */
  verify(data: Uint8Array, tag: Uint8Array): boolean;
  session(): MacSession;
  /** Wipes the key. Later calls fail. */
  destroy(): void;
}

/** What a scheme builds on. Each call follows the config, and the provider that the caller pinned. */
export interface MacBackend {
  readonly policy: Policy;
  info(cipher: string): CipherInfo;
  blockCipher(cipher: string, key: Uint8Array): BlockCipher;
  /** Encrypts whatever the policy: the scheme decides which tags may be computed. */
  cipher(spec: Spec, key: Uint8Array): Cipher;
  /** From the first provider that lists this name under `macs`. */
  engine(name: string, key: Uint8Array): { readonly provider: string; readonly engine: MacEngine };
}

export interface MacScheme {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** Checks the key's size and the options. */
  create(spec: MacSpec, key: Uint8Array, backend: MacBackend): Mac;
}
