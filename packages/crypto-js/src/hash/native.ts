// Hands a whole computation to OpenSSL, but only where crypto-js gives the standard's answer. Otherwise: undefined.
import { utf8ToBytes } from '../enc/strings.ts';
import type { Data } from '../lib/buffered.ts';
import { fromBytes, type WordArray } from '../lib/word-array.ts';
import { hasWholeBytes, toBytes, wordBytes } from '../lib/words.ts';
import { natives } from '../natives.ts';
import type { Hasher } from './types.ts';

export interface NativeDigest {
  readonly name: string;
  /** Of the result, in words. */
  readonly size: number;
  /** Its results hold more than the digest (a spare word, or sums past 32 bits), which only PBKDF2 discards. */
  readonly onlyInPbkdf2?: boolean;
}

/** By exact type, since a subtype may compute something else. */
export const nativeDigests = new Map<Hasher, NativeDigest>();

/** From here crypto-js's RIPEMD-160 differs from the standard. */
const MAX_BYTES = 2 ** 29;

function messageBytes(message: Data): Uint8Array | undefined {
  if (typeof message === 'string') return utf8ToBytes(message);
  if (!message || !hasWholeBytes(message)) return undefined;
  // crypto-js also hashes whatever is left in the rest of a last, partial word.
  const { words, sigBytes } = message;
  return sigBytes % 4 && words[sigBytes >>> 2] << (8 * (sigBytes % 4)) ? undefined : toBytes(message);
}

function digestOf(
  hasher: Hasher,
  message: Data,
  compute: (name: string, bytes: Uint8Array) => Uint8Array | undefined,
): WordArray | undefined {
  const digest = natives && nativeDigests.get(hasher);
  if (!digest || digest.onlyInPbkdf2) return undefined;
  const bytes = messageBytes(message);
  const result = bytes && bytes.length < MAX_BYTES - 64 && compute(digest.name, bytes);
  return result ? fromBytes(result) : undefined;
}

export const nativeHash = (hasher: Hasher, message: Data): WordArray | undefined =>
  digestOf(hasher, message, (name, bytes) => natives?.hash(name, bytes));

export const nativeHmac = (hasher: Hasher, message: Data, key: () => WordArray): WordArray | undefined =>
  digestOf(hasher, message, (name, bytes) => natives?.hmac(name, wordBytes(key().words, hasher.blockSize), bytes));

/** At least `size` words, in whole digests. */
export function nativePbkdf2(
  hasher: Hasher,
  key: () => WordArray,
  salt: Data,
  iterations: number,
  size: number,
): number[] | undefined {
  const digest = natives && nativeDigests.get(hasher);
  if (!digest || !(iterations > 1 && size > 0) || (typeof salt !== 'string' && !hasWholeBytes(salt))) return undefined;
  const derived = natives?.pbkdf2(
    digest.name,
    wordBytes(key().words, hasher.blockSize),
    typeof salt === 'string' ? utf8ToBytes(salt) : toBytes(salt),
    Math.ceil(iterations),
    4 * digest.size * Math.ceil(size / digest.size),
  );
  return derived && fromBytes(derived).words;
}
