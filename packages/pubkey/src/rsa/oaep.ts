// EME-OAEP (RFC 8017, section 7.1), for what Node does not offer: an MGF1 hash of its own, and Whirlpool.
import { concatBytes, equalBytes, randomBytes } from '@cipherloom/core/bytes';
import { createHash, type DigestName, hash } from '@cipherloom/digest';
import { integerToBytes } from '../integers.ts';
import { isZero, select } from './masks.ts';

export interface OaepSettings {
  readonly hash: DigestName;
  readonly mgf1Hash: DigestName;
  readonly label: Uint8Array;
}

function applyMask(target: Uint8Array, seed: Uint8Array, digest: DigestName): void {
  for (let at = 0, counter = 0n; at < target.length; counter++) {
    const mask = createHash(digest).update(seed).update(integerToBytes(counter, 4)).digest();
    for (const byte of mask.subarray(0, target.length - at)) target[at++] ^= byte;
  }
}

export function padOaep(message: Uint8Array, size: number, settings: OaepSettings): Uint8Array {
  const labelHash = hash(settings.hash, settings.label);
  const seed = randomBytes(labelHash.length);
  const zeros = new Uint8Array(size - message.length - 2 * seed.length - 2);
  const data = concatBytes([labelHash, zeros, Uint8Array.of(1), message]);
  applyMask(data, seed, settings.mgf1Hash);
  applyMask(seed, data, settings.mgf1Hash);
  return concatBytes([Uint8Array.of(0), seed, data]);
}

/** Overwrites `block`. Every kind of fault takes the same path, because telling them apart is Manger's attack. */
export function unpadOaep(block: Uint8Array, settings: OaepSettings): Uint8Array | undefined {
  const labelHash = hash(settings.hash, settings.label);
  const seed = block.subarray(1, 1 + labelHash.length);
  const data = block.subarray(1 + labelHash.length);
  applyMask(seed, data, settings.mgf1Hash);
  applyMask(data, seed, settings.mgf1Hash);
  let good = isZero(block[0]) & -Number(equalBytes(data.subarray(0, labelHash.length), labelHash));
  let found = 0;
  let start = 0;
  for (let at = labelHash.length; at < data.length; at++) {
    const isOne = isZero(data[at] ^ 1);
    start = select(~found & isOne, at + 1, start);
    found |= isOne;
    good &= found | isZero(data[at]);
  }
  return good & found ? data.subarray(start) : undefined;
}
