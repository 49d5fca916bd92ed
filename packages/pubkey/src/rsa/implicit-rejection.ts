// PKCS#1 v1.5 unpadding as in draft-irtf-cfrg-rsa-guidance: bad padding gives a made-up message instead of an error.
import { constants, type KeyObject, privateDecrypt, publicEncrypt } from 'node:crypto';
import { concatBytes } from '@cipherloom/core/bytes';
import { createHmac, hash, hmac } from '@cipherloom/digest';
import { integerToBytes } from '../integers.ts';
import { isLess, isZero, select } from './masks.ts';

const LENGTH_CANDIDATES = 128;
/** Two leading bytes and eight of padding come before it. */
const FIRST_SEPARATOR = 10;

let openSslRejectsImplicitly: boolean | undefined;

/** OpenSSL does from 3.2 on. Builds and flags vary, so this asks it, once, to decrypt a badly padded block. */
export function hasNativeImplicitRejection(key: KeyObject, size: number): boolean {
  if (openSslRejectsImplicitly === undefined) {
    const ciphertext = publicEncrypt({ key, padding: constants.RSA_NO_PADDING }, new Uint8Array(size).fill(3, 1));
    try {
      privateDecrypt({ key, padding: constants.RSA_PKCS1_PADDING }, ciphertext);
      openSslRejectsImplicitly = true;
    } catch {
      openSslRejectsImplicitly = false;
    }
  }
  return openSslRejectsImplicitly;
}

export const rejectionSecret = (d: bigint, size: number): Uint8Array => hash('sha256', integerToBytes(d, size));

function expand(key: Uint8Array, label: string, length: number): Uint8Array {
  const uint16 = (value: number): Uint8Array => Uint8Array.of(value >> 8, value);
  const output = new Uint8Array(length);
  for (let at = 0; at < length; at += 32) {
    const part = createHmac('sha256', key)
      .update(uint16(at / 32))
      .update(label)
      .update(uint16(8 * length))
      .digest();
    output.set(part.subarray(0, length - at), at);
  }
  return output;
}

function madeUpLength(key: Uint8Array, size: number): number {
  const limit = size - FIRST_SEPARATOR;
  const mask = -1 >>> Math.clz32(limit);
  const candidates = expand(key, 'length', 2 * LENGTH_CANDIDATES);
  let length = 0;
  for (let at = 0; at < candidates.length; at += 2) {
    const candidate = ((candidates[at] << 8) | candidates[at + 1]) & mask;
    length = select(isLess(candidate, limit), candidate, length);
  }
  return length;
}

/** No branch and no index depends on whether `block` is well padded. */
export function unpadImplicitly(block: Uint8Array, ciphertext: Uint8Array, secret: Uint8Array): Uint8Array {
  const size = block.length;
  const key = hmac('sha256', secret, ciphertext);
  const result = expand(key, 'message', size);
  let found = 0;
  let separator = 0;
  for (let at = 2; at < size; at++) {
    const zero = isZero(block[at]);
    separator = select(~found & zero, at, separator);
    found |= zero;
  }
  const good = isZero(block[0]) & isZero(block[1] ^ 2) & ~isLess(separator, FIRST_SEPARATOR);
  for (let at = 0; at < size; at++) result[at] = select(good, block[at], result[at]);
  return result.subarray(select(good, separator + 1, size - madeUpLength(key, size)));
}

/** What `privateDecrypt` with v1.5 padding gives where OpenSSL has implicit rejection. */
export function decryptPkcs1(key: KeyObject, ciphertext: Uint8Array): Uint8Array {
  const block = privateDecrypt({ key, padding: constants.RSA_NO_PADDING }, ciphertext);
  const widen = (bytes: Uint8Array): Uint8Array => concatBytes([new Uint8Array(block.length - bytes.length), bytes]);
  const exponent = Buffer.from(key.export({ format: 'jwk' }).d as string, 'base64url');
  try {
    return unpadImplicitly(block, widen(ciphertext), hash('sha256', widen(exponent)));
  } finally {
    exponent.fill(0);
    block.fill(0);
  }
}
