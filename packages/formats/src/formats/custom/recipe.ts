// The keys of a custom recipe. Sizes are in bytes.
import type { Padding } from '@cipherloom/core';
import * as field from '../../contract/fields.ts';
import type { PasswordEncoding } from '../../encoding/password.ts';
import { padding } from '../../schemes/scheme-codec.ts';
import { choiceOrHash, type HashForm, type PasswordOrKey } from '../../schemes/secrets.ts';
import { KEY_FILLS } from './fill.ts';

export interface CustomRecipe {
  readonly format: 'custom';
  /** Any name that the registry knows: `aes-256-cbc`, `AES/GCM/NoPadding`, or `Twofish` with a `mode`. */
  readonly cipher: string;
  readonly mode?: string;
  /** Default: what the cipher's name says, or else its largest. */
  readonly keySize?: number;
  readonly padding?: Padding;
  /** The program itself padded the plaintext to a multiple of this. `padding` then defaults to none. */
  readonly padTo?: number;
  /** With `padTo`. Default: `pkcs7`. */
  readonly padWith?: Padding;
  /** Default: 16. */
  readonly tagLength?: number;
  /** What an authenticated cipher was given besides the plaintext. */
  readonly aad?: field.Hex;

  /** How the secret's text becomes bytes. Default: `utf-8`. */
  readonly passwordEncoding?: PasswordEncoding | 'hex' | 'base64' | 'literal';
  /** Default: `none`, where the secret is the key. A hash such as `sha256` or `sha256-hex` is cut to the key's size. */
  readonly kdf?: 'none' | 'pbkdf2' | 'pbkdf1' | 'evp' | 'scrypt' | 'hkdf' | HashForm;
  /** For `pbkdf2`, `pbkdf1`, `evp` and `hkdf`. Default: `sha256`. */
  readonly digest?: string;
  /** Needed for `pbkdf2`. Default for `pbkdf1` and `evp`: 1. */
  readonly iterations?: number;
  /** scrypt's N. Default: 16,384. */
  readonly cost?: number;
  /** scrypt's r. Default: 8. */
  readonly blockSize?: number;
  /** scrypt's p. Default: 1. */
  readonly parallelization?: number;
  /** For `hkdf`. */
  readonly info?: field.Hex;
  /** Fills a short key with zeros, and cuts a long one. */
  readonly fitKey?: boolean;
  /** As `fitKey`, but fills with something else than zeros. */
  readonly fillKey?: 'spaces' | 'digit-0' | 'repeat' | 'pkcs7';

  /** A salt that is not in the message. */
  readonly salt?: field.Hex;
  /** Of a salt in the message. Default: 16. */
  readonly saltLength?: number;
  /** An IV that is not in the message. */
  readonly iv?: field.Hex;
  /** Zeros, the start of the key or of the password, or the bytes that the `kdf` gives after the key. */
  readonly ivFrom?: 'zero' | 'key' | 'password' | 'kdf';
  /** Hashes the `iv`, or the key or password that `ivFrom` names. The IV is the start of the result. */
  readonly ivHash?: HashForm;
  /** Default: the cipher's usual one, which is 12 for GCM. In CTR, a counter from zero follows a shorter one. */
  readonly ivLength?: number;

  /** Such as `iv + ciphertext + tag` or `hex(iv):hex(ciphertext)`. Default: `ciphertext`. */
  readonly layout?: string;

  /** The digest of the layout's `mac`. */
  readonly hmac?: string;
  /** What the MAC covers, written as a layout. Default: the layout's other parts, as bytes, in their order. */
  readonly macOver?: string;
  /** Default: the whole digest. */
  readonly macLength?: number;
  /** Default: the secret `macKey` if there is one, or else `key`. With `unknown` the MAC is not checked. */
  readonly macKeyFrom?: 'key' | 'password' | 'kdf' | 'unknown';
  /** With `macKeyFrom: 'kdf'`. Default: the digest's size. */
  readonly macKeySize?: number;
}

export interface CustomSecrets extends PasswordOrKey {
  readonly macKey?: string | Uint8Array;
}

export type CustomOptions = field.Parsed<CustomRecipe & CustomSecrets>;

const size = field.count(1, 1024);

export const fields: field.Fields<CustomRecipe> = {
  cipher: field.text,
  mode: field.text,
  keySize: size,
  padding,
  padTo: field.count(2, 255),
  padWith: padding,
  tagLength: size,
  aad: field.hex,
  passwordEncoding: field.choice(['utf-8', 'utf-16le', 'latin1', 'ascii', 'hex', 'base64', 'literal']),
  kdf: choiceOrHash(['none', 'pbkdf2', 'pbkdf1', 'evp', 'scrypt', 'hkdf']),
  digest: field.digest,
  iterations: field.iterations,
  cost: field.count(2, 2 ** 30),
  blockSize: size,
  parallelization: size,
  info: field.hex,
  fitKey: field.flag,
  fillKey: field.choice(KEY_FILLS),
  salt: field.hex,
  saltLength: size,
  iv: field.hex,
  ivFrom: field.choice(['zero', 'key', 'password', 'kdf']),
  ivHash: choiceOrHash([]),
  ivLength: size,
  layout: field.text,
  hmac: field.digest,
  macOver: field.text,
  macLength: size,
  macKeyFrom: field.choice(['key', 'password', 'kdf', 'unknown']),
  macKeySize: size,
};
