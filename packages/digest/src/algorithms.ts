// The digests by name, and what a backend must do for them.
import { CipherloomError } from '@cipherloom/core';
import { didYouMean, normalizeName } from '@cipherloom/core/bytes';

export type Bytes = Uint8Array<ArrayBuffer>;

/** In every OpenSSL that Node is built with. */
export type ClassicDigest = 'md5' | 'sha1' | 'sha224' | 'sha256' | 'sha384' | 'sha512' | 'ripemd160';
export type NewerDigest =
  | `sha512-${224 | 256}`
  | `${'sha3-' | 'keccak'}${224 | 256 | 384 | 512}`
  | `shake${128 | 256}`
  | `blake2b${160 | 256 | 384 | 512}`
  | `blake2s${128 | 160 | 224 | 256}`;
export type OwnDigest = 'md4' | 'sm3' | 'whirlpool';
export type DigestName = ClassicDigest | NewerDigest | OwnDigest | 'md5-sha1';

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

export interface Argon2Request extends KdfRequest {
  readonly variant: 'argon2id' | 'argon2i' | 'argon2d';
  readonly memory: number;
  readonly iterations: number;
  readonly parallelism: number;
  readonly secret: Bytes;
  readonly associatedData: Bytes;
}

/** Arguments are checked before they get here. Results are plain arrays that share memory with nothing. */
export interface Digests<Name = DigestName> {
  hash(name: Name, data: Uint8Array): Bytes;
  createHash(name: Name): Engine;
  createHmac(name: Name, key: Uint8Array): Engine;
}

export interface Backend {
  /** The fastest code for this digest. */
  serve(name: DigestName): Digests;
  /** Both give nothing for a digest that the platform has no PBKDF2 for. */
  pbkdf2(request: Pbkdf2Request): Bytes | undefined;
  pbkdf2Async(request: Pbkdf2Request): Promise<Bytes | undefined>;
  scrypt(request: ScryptRequest): Bytes;
  scryptAsync(request: ScryptRequest): Promise<Bytes>;
  /** How many asynchronous scrypt or Argon2 calls may hold their memory at once. */
  readonly memoryHardCalls: number;
}

const SIZES: Record<DigestName, number> = {
  md5: 16,
  sha1: 20,
  sha224: 28,
  sha256: 32,
  sha384: 48,
  sha512: 64,
  ripemd160: 20,
  whirlpool: 64,
  md4: 16,
  sm3: 32,
  'md5-sha1': 36,
  'sha512-224': 28,
  'sha512-256': 32,
  'sha3-224': 28,
  'sha3-256': 32,
  'sha3-384': 48,
  'sha3-512': 64,
  keccak224: 28,
  keccak256: 32,
  keccak384: 48,
  keccak512: 64,
  // SHAKE gives any length. These are the ones that OpenSSL 3.0 and Node give by default.
  shake128: 16,
  shake256: 32,
  blake2b160: 20,
  blake2b256: 32,
  blake2b384: 48,
  blake2b512: 64,
  blake2s128: 16,
  blake2s160: 20,
  blake2s224: 28,
  blake2s256: 32,
};

/** Other spellings of OpenSSL and Node, without their punctuation. */
const ALIASES: Record<string, DigestName> = {
  blake2b: 'blake2b512',
  blake2s: 'blake2s256',
  ripemd: 'ripemd160',
  rmd160: 'ripemd160',
  ssl3md5: 'md5',
  ssl3sha1: 'sha1',
};

export const listDigests = (): DigestName[] => Object.keys(SIZES) as DigestName[];

function findName(spelling: string): DigestName | undefined {
  const bare = spelling.replace(/^rsa|withrsa(encryption)?$|\//g, '').replace(/^sha2(?=\d{3})/, 'sha');
  return Object.hasOwn(ALIASES, bare) ? ALIASES[bare] : listDigests().find((name) => name.replace('-', '') === bare);
}

/** Resolves a name, which ignores case, `-`, `_` and `/`. As in OpenSSL, `RSA-SHA256` means `sha256`. */
export function digestInfo(digest: string): DigestInfo {
  if (typeof digest === 'string' && Object.hasOwn(SIZES, digest)) {
    return { name: digest as DigestName, size: SIZES[digest as DigestName] };
  }
  const spelling = normalizeName(digest);
  const name = findName(spelling);
  if (name) return { name, size: SIZES[name] };
  // A long "name" is more likely data given in the wrong place, which must stay out of the message.
  const shown = typeof digest === 'string' && /^[\w/-]{1,16}$/.test(digest) ? ` "${digest}"` : '';
  throw new CipherloomError('UNKNOWN_ALGORITHM', `Unknown digest${shown}.${didYouMean(spelling, listDigests())}`);
}
