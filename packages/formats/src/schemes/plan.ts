// A recipe in the terms that all formats share: a cipher, a way to its keys, and a layout.
import type { Cipher, Session, Spec } from '@cipherloom/core';
import type { Keys } from '../contract/keys.ts';
import type { Layout, Parts } from '../layout/layout.ts';
import type { Derivation } from './derive.ts';

export interface KeySet extends Keys {
  readonly macKey?: Uint8Array;
}

export interface KeyPlan {
  readonly password?: Uint8Array;
  /** Takes the place of password and derivation. */
  readonly key?: Uint8Array;
  /** Without one, the password is the key. */
  readonly derivation?: Derivation;
  /** Whether the derivation applies to a `key` too. */
  readonly derivesFromKey?: boolean;
  /** How many bytes to derive. Default: the spec's key size. */
  readonly keySize?: number;
  /** Whether the secret also gives an IV, for when neither message nor recipe has one. */
  readonly derivesIv?: boolean;
  /**
   * Makes the keys from the derived bytes, or from the secret where nothing is derived. A plain hash comes whole.
   * Default: the key, then any IV.
   */
  keysFrom?(material: Uint8Array): KeySet | Promise<KeySet>;
  /** Where the message has none; or, to write, instead of a random one. */
  readonly salt?: Uint8Array;
  readonly iv?: Uint8Array;
}

export interface MacPlan {
  /** Of the HMAC. */
  readonly digest: string;
  readonly over: Layout;
  /** Whether its key is not made along with the cipher's, and so says nothing about that. */
  readonly hasOwnKey?: boolean;
  /** Whether its key is short enough to guess. */
  readonly hasShortKey?: boolean;
}

export interface LayoutPlan {
  /** Default: the magic, the salt, the IV and the unused bytes, each if there is one, and then the ciphertext. */
  readonly layout?: Layout;
  readonly magic?: 'Salted__' | 'RandomIV';
  /** Bytes of salt in the message. */
  readonly saltLength?: number;
  readonly ivFirst?: boolean;
  /** Whether the tool itself puts the IV in the message, rather than the program that calls the tool. */
  readonly alwaysStoresIv?: boolean;
  /** Default: the mode's usual one. */
  readonly ivLength?: number;
  /** Whether the IV is only the start of CTR's first block, and a counter from zero is the rest. */
  readonly ivIsNonce?: boolean;
  /** Bytes in the message that play no part. They are written at random. */
  readonly unusedLength?: number;
  readonly macLength?: number;
  /** Parts of a tool's own: their sizes, and their values for a new message. */
  readonly ownParts?: { readonly sizes: Readonly<Record<string, number>>; create(): Parts };
}

export interface Plan extends KeyPlan, LayoutPlan {
  /** For messages, such as `openssl`. */
  readonly name: string;
  readonly spec: Spec;
  readonly aad?: Uint8Array;
  /** Without one, a `mac` in the layout is skipped. */
  readonly mac?: MacPlan;
  /** What else to check when decryption fails. */
  readonly hint?: string;
  /** Steps between the user's plaintext and the cipher's. */
  readonly beforeEncrypt?: () => Session;
  readonly afterDecrypt?: () => Session;
  /** Whether those steps change the text's encoding. */
  readonly transcodes?: boolean;
  /** Why writing needs the legacy policy, where neither the derivation nor the registry can tell. */
  readonly weakness?: string;
  /** Where the registry has no such cipher, and `spec` only gives its sizes. */
  readonly createCipher?: (key: Uint8Array) => Cipher;
}

/** Follows a plan's `hint` in an error, except where `identify` itself reports it. */
export const TRY_IDENTIFY = 'identify can find the settings';
