// The digests by name, and what a backend must do for them.
import { CipherloomError } from '@cipherloom/core';
import { didYouMean, normalizeName } from '@cipherloom/core/bytes';

export type DigestName = 'md5' | 'sha1' | 'sha224' | 'sha256' | 'sha384' | 'sha512' | 'ripemd160' | 'whirlpool';
export type LibraryDigest = Exclude<DigestName, 'whirlpool'>;

export interface DigestInfo {
  readonly name: DigestName;
  /** Of the result, in bytes. */
  readonly size: number;
}

export interface Engine {
  update(data: Uint8Array): unknown;
  digest(): Uint8Array;
}

export interface ScryptCost {
  readonly N: number;
  readonly r: number;
  readonly p: number;
}

/** Arguments are checked before they get here. Results are plain arrays that share memory with nothing. */
export interface Digests<Name = LibraryDigest> {
  hash(name: Name, data: Uint8Array): Uint8Array;
  createHash(name: Name): Engine;
  createHmac(name: Name, key: Uint8Array): Engine;
  pbkdf2(name: Name, password: Uint8Array, salt: Uint8Array, iterations: number, length: number): Uint8Array;
}

export interface Backend extends Digests {
  scrypt(password: Uint8Array, salt: Uint8Array, cost: ScryptCost, length: number): Uint8Array;
}

const SIZES = { md5: 16, sha1: 20, sha224: 28, sha256: 32, sha384: 48, sha512: 64, ripemd160: 20, whirlpool: 64 };

export const listDigests = (): DigestName[] => Object.keys(SIZES) as DigestName[];

/** Resolves a name, which ignores case, `-` and `_`. */
export function digestInfo(digest: string): DigestInfo {
  const isKnown = (name: string): name is DigestName => typeof name === 'string' && Object.hasOwn(SIZES, name);
  if (isKnown(digest)) return { name: digest, size: SIZES[digest] };
  const name = normalizeName(digest).replace(/^rmd/, 'ripemd');
  if (isKnown(name)) return { name, size: SIZES[name] };
  // A long "name" is more likely data given in the wrong place, which must stay out of the message.
  const shown = typeof digest === 'string' && /^[\w/-]{1,16}$/.test(digest) ? ` "${digest}"` : '';
  throw new CipherloomError('UNKNOWN_ALGORITHM', `Unknown digest${shown}.${didYouMean(name, listDigests())}`);
}
