// The digests by name, and what a backend must do for them.
import { CipherloomError } from '@cipherloom/core';
import { didYouMean, normalizeName } from '@cipherloom/core/bytes';

export type Bytes = Uint8Array<ArrayBuffer>;

export type DigestName = 'md5' | 'sha1' | 'sha224' | 'sha256' | 'sha384' | 'sha512' | 'ripemd160' | 'whirlpool';
export type LibraryDigest = Exclude<DigestName, 'whirlpool'>;

export interface DigestInfo {
  readonly name: DigestName;
  /** Of the result, in bytes. */
  readonly size: number;
}

export interface Engine {
  update(data: Uint8Array): unknown;
  digest(): Bytes;
}

export interface ScryptCost {
  readonly N: number;
  readonly r: number;
  readonly p: number;
}

export interface KdfRequest {
  readonly password: Bytes;
  readonly salt: Bytes;
  readonly length: number;
}

export interface Pbkdf2Request extends KdfRequest {
  readonly name: DigestName;
  readonly iterations: number;
}

export interface ScryptRequest extends KdfRequest, ScryptCost {}

/** Arguments are checked before they get here. Results are plain arrays that share memory with nothing. */
export interface Digests<Name = LibraryDigest> {
  hash(name: Name, data: Uint8Array): Bytes;
  createHash(name: Name): Engine;
  createHmac(name: Name, key: Uint8Array): Engine;
}

export interface Backend extends Digests {
  /** Both give nothing for a digest that the platform has no PBKDF2 for. */
  pbkdf2(request: Pbkdf2Request): Bytes | undefined;
  pbkdf2Async(request: Pbkdf2Request): Promise<Bytes | undefined>;
  scrypt(request: ScryptRequest): Bytes;
  scryptAsync(request: ScryptRequest): Promise<Bytes>;
  /** How many asynchronous scrypt or Argon2 calls may hold their memory at once. */
  readonly memoryHardCalls: number;
  /** Resolves after the event loop has had a turn. */
  nextTask(): Promise<void>;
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
