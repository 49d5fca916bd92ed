// POLYVAL (RFC 8452), computed as its appendix A says: GHASH with every block reversed, under the key times x.
import { roundUp, SLAB_BYTES } from '../frame/xor.ts';
import { expandHashKey, ghash } from './ghash.ts';

function toGhashKey(key: Uint8Array): Uint8Array {
  const product = key.map((_, at) => (key[15 - at] >> 1) | ((key[16 - at] ?? 0) << 7));
  product[0] ^= 0xe1 & -(key[0] & 1);
  return product;
}

/** Each part is padded with zeros to whole blocks. */
export function polyval(key: Uint8Array, parts: readonly Uint8Array[]): Uint8Array {
  const ghashKey = toGhashKey(key);
  const expanded = expandHashKey(ghashKey);
  const state = new Uint8Array(16);
  for (const part of parts) {
    for (let start = 0; start < part.length; start += SLAB_BYTES) {
      const length = Math.min(SLAB_BYTES, part.length - start);
      const reversed = new Uint8Array(roundUp(length, 16));
      for (let at = 0; at < length; at++) reversed[at ^ 15] = part[start + at];
      ghash(expanded, state, reversed);
      reversed.fill(0);
    }
  }
  ghashKey.fill(0);
  expanded.fill(0);
  return state.reverse();
}
