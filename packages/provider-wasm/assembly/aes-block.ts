// AES on one block, and its key schedule. The S-box is computed by maps of one nibble. Each is read whole into a
// vector, and a swizzle picks from it, so no address depends on a secret. See src/block/aes-box.ts for the algebra.
import { highNibbles, lowNibbles, rotateByteRight, rotateTwoBytes } from './lanes';
import { KEYS, TABLES } from './layout';

/** The provider gives the key's length and the key. The rest is filled in on first use, until which LAST is zero. */
const KEY_BYTES = KEYS;
const LAST = KEYS + 4;
export const ROUND_KEYS = KEYS + 16;

const BOX = TABLES;
const INVERSE_BOX = TABLES + 7 * 16;

/** The vectors of a box. */
enum Part {
  FromLow,
  FromHigh,
  OneOver,
  AOver,
  ShareOfP,
  ShareOfQ,
  Constant,
}

function map(box: usize, part: Part, nibbles: v128): v128 {
  return i8x16.swizzle(v128.load(box + 16 * part), nibbles);
}

function substitute(box: usize, x: v128): v128 {
  const coordinates = v128.xor(map(box, Part.FromLow, lowNibbles(x)), map(box, Part.FromHigh, highNibbles(x)));
  const i = highNibbles(coordinates);
  const k = lowNibbles(coordinates);
  const j = v128.xor(i, k);
  const aOverK = map(box, Part.AOver, k);
  const p = v128.xor(j, map(box, Part.OneOver, v128.xor(map(box, Part.OneOver, i), aOverK)));
  const q = v128.xor(i, map(box, Part.OneOver, v128.xor(map(box, Part.OneOver, j), aOverK)));
  const constant = v128.load(box + 16 * Part.Constant);
  return v128.xor(v128.xor(map(box, Part.ShareOfP, p), constant), map(box, Part.ShareOfQ, q));
}

function shiftRows(x: v128): v128 {
  return i8x16.swizzle(x, i8x16(0, 5, 10, 15, 4, 9, 14, 3, 8, 13, 2, 7, 12, 1, 6, 11));
}

function unshiftRows(x: v128): v128 {
  return i8x16.swizzle(x, i8x16(0, 13, 10, 7, 4, 1, 14, 11, 8, 5, 2, 15, 12, 9, 6, 3));
}

function twice(x: v128): v128 {
  return v128.xor(i8x16.add(x, x), v128.and(i8x16.lt_s(x, i8x16.splat(0)), i8x16.splat(0x1b)));
}

function mixColumns(x: v128): v128 {
  const next = rotateByteRight(x);
  const pair = v128.xor(x, next);
  return v128.xor(twice(pair), v128.xor(next, rotateTwoBytes(pair)));
}

function unmixColumns(x: v128): v128 {
  return mixColumns(v128.xor(x, twice(twice(v128.xor(x, rotateTwoBytes(x))))));
}

function runExpandKey(): void {
  const keyBytes = load<usize>(KEY_BYTES);
  const last: usize = 4 * keyBytes + 96;
  let constant: u32 = 1;
  let word = load<u32>(keyBytes - 4, ROUND_KEYS);
  for (let at = keyBytes, place: usize = 0; at < last + 16; at += 4) {
    if (place === 0 || (place === 16 && keyBytes === 32)) {
      word = i32x4.extract_lane(substitute(BOX, i32x4.splat(word)), 0);
    }
    if (place === 0) {
      word = rotr<u32>(word, 8) ^ constant;
      constant = (constant << 1) ^ (constant & 0x80 ? 0x11b : 0);
    }
    word ^= load<u32>(at - keyBytes, ROUND_KEYS);
    store<u32>(at, word, ROUND_KEYS);
    place = place + 4 === keyBytes ? 0 : place + 4;
  }
  store<usize>(LAST, last);
}

/** The offset of the last round key. */
export function expandKey(): usize {
  if (load<usize>(LAST) === 0) runExpandKey();
  return load<usize>(LAST);
}

export function encryptBlock(block: v128): v128 {
  const last = expandKey();
  let x = v128.xor(block, v128.load(ROUND_KEYS));
  for (let k: usize = 16; ; k += 16) {
    x = substitute(BOX, shiftRows(x));
    if (k === last) break;
    x = v128.xor(mixColumns(x), v128.load(k, ROUND_KEYS));
  }
  return v128.xor(x, v128.load(last, ROUND_KEYS));
}

export function decryptBlock(block: v128): v128 {
  const last = expandKey();
  let x = v128.xor(block, v128.load(last, ROUND_KEYS));
  for (let k = last - 16; ; k -= 16) {
    x = v128.xor(substitute(INVERSE_BOX, unshiftRows(x)), v128.load(k, ROUND_KEYS));
    if (k === 0) break;
    x = unmixColumns(x);
  }
  return x;
}
