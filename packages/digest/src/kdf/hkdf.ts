// RFC 5869, over our HMAC because Node's HKDF lacks some digests and limits `info`.
import { checkKeys, concatBytes } from '@cipherloom/core/bytes';
import { type Bytes, digestInfo } from '../algorithms.ts';
import { type Data, hmac, toBytes } from '../hash.ts';
import { checkCount } from './options.ts';

export interface HkdfOptions {
  readonly salt?: Data;
  readonly info?: Data;
  readonly length: number;
}

/** Derives keys from a key. It does nothing to slow down guessing, so it is not for passwords. */
export function hkdf(digest: string, key: Data, options: HkdfOptions): Bytes {
  checkKeys(options, ['salt', 'info', 'length'], 'the options of hkdf');
  const { salt = '', info = '', length } = options;
  const { size } = digestInfo(digest);
  checkCount(length, 'length', 255 * size);
  const context = toBytes(info, 'info');
  const secret = hmac(digest, toBytes(salt, 'The salt'), toBytes(key, 'The key'));
  const derived = new Uint8Array(length);
  let block = new Uint8Array(0);
  for (let at = 0; at < length; at += size) {
    block = hmac(digest, secret, concatBytes([block, context, Uint8Array.of(at / size + 1)]));
    derived.set(block.subarray(0, length - at), at);
  }
  return derived;
}
