// GHASH (NIST SP 800-38D), with no branch or index that depends on the key or the data.
// Polynomials are multiplied as integers, 16 bits by 16, with their bits spread out so that no carry reaches another.
import { viewOf } from '../frame/xor.ts';

/** Each has every third bit. At most six products meet at one bit, and their sum fits in the three bits from there. */
const FIRST = 0x49249249;
const SECOND = 0x92492492 | 0;
const THIRD = 0x24924924;

/** The product without carries of two 16-bit numbers. */
function multiply16(x: number, y: number): number {
  const x0 = x & FIRST;
  const x1 = x & SECOND;
  const x2 = x & THIRD;
  const y0 = y & FIRST;
  const y1 = y & SECOND;
  const y2 = y & THIRD;
  return (
    ((Math.imul(x0, y0) ^ Math.imul(x1, y2) ^ Math.imul(x2, y1)) & FIRST) |
    ((Math.imul(x0, y1) ^ Math.imul(x1, y0) ^ Math.imul(x2, y2)) & SECOND) |
    ((Math.imul(x0, y2) ^ Math.imul(x1, y1) ^ Math.imul(x2, y0)) & THIRD)
  );
}

// Karatsuba's method takes three half-size products in place of four. Twice over, that makes a block nine words.
// Where things lie in an expanded key. It has the room to work in too, so that wiping it wipes all.
const KEY_PARTS = 0;
const BLOCK_PARTS = 9;
const PRODUCTS = 18;
const SUM = 36;

function split(words: Int32Array, to: number, block: DataView): void {
  for (let half = 0; half < 2; half++) {
    const at = to + 3 * half;
    words[at] = block.getInt32(8 * half);
    words[at + 1] = block.getInt32(8 * half + 4);
    words[at + 2] = words[at] ^ words[at + 1];
  }
  for (let at = to; at < to + 3; at++) words[at + 6] = words[at] ^ words[at + 3];
}

/** Each product is two words, the higher first. */
function multiplyParts(words: Int32Array): void {
  for (let part = 0; part < 9; part++) {
    const x = words[BLOCK_PARTS + part];
    const y = words[KEY_PARTS + part];
    const high = multiply16(x >>> 16, y >>> 16);
    const low = multiply16(x & 0xffff, y & 0xffff);
    const middle = multiply16((x ^ (x >>> 16)) & 0xffff, (y ^ (y >>> 16)) & 0xffff) ^ high ^ low;
    words[PRODUCTS + 2 * part] = high ^ (middle >>> 16);
    words[PRODUCTS + 2 * part + 1] = low ^ (middle << 16);
  }
}

/** Joins the products at `from` of the high halves, the low halves and their sums, into four words at `to`. */
function join(words: Int32Array, to: number, from: number): void {
  const overlap = words[from + 1] ^ words[from + 2];
  words[to] = words[from];
  words[to + 1] = overlap ^ words[from] ^ words[from + 4];
  words[to + 2] = overlap ^ words[from + 3] ^ words[from + 5];
  words[to + 3] = words[from + 3];
}

function multiplyByKey(words: Int32Array, block: DataView): void {
  split(words, BLOCK_PARTS, block);
  multiplyParts(words);
  for (let third = 0; third < 3; third++) join(words, SUM + 4 * third, PRODUCTS + 6 * third);
  for (let at = SUM; at < SUM + 2; at++) {
    const overlap = words[at + 2] ^ words[at + 4];
    words[at + 2] = overlap ^ words[at] ^ words[at + 8];
    words[at + 4] = overlap ^ words[at + 6] ^ words[at + 10];
  }

  // GCM counts bits from the top, so the product of 255 bits lies one place too low.
  for (let at = SUM; at < SUM + 7; at++) words[at] = (words[at] << 1) | (words[at + 1] >>> 31);
  words[SUM + 7] <<= 1;
  // x^128 is 1 + x + x^2 + x^7.
  for (let at = SUM + 7; at >= SUM + 4; at--) {
    const word = words[at];
    words[at - 4] ^= word ^ (word >>> 1) ^ (word >>> 2) ^ (word >>> 7);
    words[at - 3] ^= (word << 31) ^ (word << 30) ^ (word << 25);
  }
  for (let word = 0; word < 4; word++) block.setInt32(4 * word, words[SUM + word]);
}

export function expandHashKey(hashKey: Uint8Array): Int32Array {
  const words = new Int32Array(SUM + 12);
  split(words, KEY_PARTS, viewOf(hashKey));
  return words;
}

/** Absorbs data into a 16-byte state, padding a last partial block with zeros. */
export function ghash(key: Int32Array, state: Uint8Array, data: Uint8Array): void {
  const view = viewOf(state);
  for (let start = 0; start < data.length; start += 16) {
    const length = Math.min(16, data.length - start);
    for (let i = 0; i < length; i++) state[i] ^= data[start + i];
    multiplyByKey(key, view);
  }
}
