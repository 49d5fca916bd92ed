// AES on one block, and its key schedule. The whole S-box is read for every use, 16 entries to a vector,
// and swizzles pick from the vectors. So no address depends on a secret.
import { rotateByteRight, rotateTwoBytes } from './lanes';
import { KEYS, TABLES } from './layout';

/** The provider gives the key's length and the key. The rest is filled in on first use, until which LAST is zero. */
const KEY_BYTES = KEYS;
const LAST = KEYS + 4;
export const ROUND_KEYS = KEYS + 16;

const BOX = TABLES;
const INVERSE_BOX = TABLES + 256;

/** An index past a vector's end picks zero. */
function pickFrom32(box: usize, x: v128): v128 {
  const upper = i8x16.swizzle(v128.load(box, 16), v128.xor(x, i8x16.splat(16)));
  return v128.or(i8x16.swizzle(v128.load(box), x), upper);
}

function pickFrom64(box: usize, x: v128): v128 {
  return v128.or(pickFrom32(box, x), pickFrom32(box + 32, v128.xor(x, i8x16.splat(32))));
}

function pickFrom128(box: usize, x: v128): v128 {
  return v128.or(pickFrom64(box, x), pickFrom64(box + 64, v128.xor(x, i8x16.splat(64))));
}

function substitute(box: usize, x: v128): v128 {
  return v128.or(pickFrom128(box, x), pickFrom128(box + 128, v128.xor(x, i8x16.splat(-128))));
}

function runSubstitute(box: usize, x: v128): v128 {
  return substitute(box, x);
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

export function unmixColumns(x: v128): v128 {
  return mixColumns(v128.xor(x, twice(twice(v128.xor(x, rotateTwoBytes(x))))));
}

function runExpandKey(): void {
  const keyBytes = load<usize>(KEY_BYTES);
  const last: usize = 4 * keyBytes + 96;
  let constant: u32 = 1;
  let word = load<u32>(keyBytes - 4, ROUND_KEYS);
  for (let at = keyBytes, place: usize = 0; at < last + 16; at += 4) {
    if (place === 0 || (place === 16 && keyBytes === 32)) {
      word = i32x4.extract_lane(runSubstitute(BOX, i32x4.splat(word)), 0);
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
  let x = block;
  for (let k: usize = 0; k < last; k += 16) {
    x = substitute(BOX, shiftRows(v128.xor(x, v128.load(k, ROUND_KEYS))));
    if (k + 16 < last) x = mixColumns(x);
  }
  return v128.xor(x, v128.load(last, ROUND_KEYS));
}

export function decryptBlock(block: v128): v128 {
  const last = expandKey();
  let x = v128.xor(block, v128.load(last, ROUND_KEYS));
  for (let k = last; k > 0; k -= 16) {
    if (k < last) x = unmixColumns(x);
    x = v128.xor(runSubstitute(INVERSE_BOX, unshiftRows(x)), v128.load(k - 16, ROUND_KEYS));
  }
  return x;
}
