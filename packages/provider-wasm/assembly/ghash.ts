// GHASH (NIST SP 800-38D) with no memory access that depends on a secret.
// A byte of the product of the key and a nibble has 16 possible values. They fit in a vector, where a swizzle picks
// from them for all 16 bytes of a block at once.
import { highNibbles, lowNibbles } from './lanes';
import { HASH_KEYS } from './layout';

/** The vectors of one power of the key: for each byte of the product from the last, one for high nibbles and one for low. */
const POWER: usize = 512;

/** Moves the bytes one place on, which multiplies by x^8. The last byte of `before` comes in. */
function shiftIn(before: v128, x: v128): v128 {
  return i8x16.shuffle(before, x, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

function timesX(x: v128): v128 {
  const carries = i8x16.shl(x, 7);
  const moved = shiftIn(carries, carries);
  const rest = v128.and(i8x16.lt_s(moved, i8x16.splat(0)), i32x4(0xe1 ^ 0x80, 0, 0, 0));
  return v128.xor(v128.xor(i8x16.shr_u(x, 1), moved), rest);
}

/** Multiplies by x^128, which is 1 + x + x^2 + x^7. The last byte is zero, so nothing overflows. */
function fold(x: v128): v128 {
  const staying = v128.xor(v128.xor(x, i8x16.shr_u(x, 1)), v128.xor(i8x16.shr_u(x, 2), i8x16.shr_u(x, 7)));
  const moving = v128.xor(v128.xor(i8x16.shl(x, 7), i8x16.shl(x, 6)), i8x16.shl(x, 1));
  return v128.xor(staying, shiftIn(i8x16.splat(0), moving));
}

function runSpread(power: usize, key: v128): void {
  memory.fill(HASH_KEYS + power, 0, POWER);
  let multiple = key;
  for (let bit = 0; bit < 8; bit++, multiple = timesX(multiple)) {
    const nibbles = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const having = i8x16.ne(v128.and(nibbles, i32x4.splat(0x08080808 >> (bit & 3))), i8x16.splat(0));
    let byte = i8x16.splat(15);
    for (let at = power + 4 * (bit & 4); at < power + POWER; at += 32, byte = i8x16.sub(byte, i8x16.splat(1))) {
      const share = v128.and(i8x16.swizzle(multiple, byte), having);
      v128.store(at, v128.xor(v128.load(at, HASH_KEYS), share), HASH_KEYS);
    }
  }
}

function pick(at: usize, high: v128, low: v128): v128 {
  const fromHigh = i8x16.swizzle(v128.load(at, HASH_KEYS), high);
  return v128.xor(fromHigh, i8x16.swizzle(v128.load(at, HASH_KEYS + 16), low));
}

/** `last` times the key. With `four`, adds the three blocks before it, each times one more power of the key. */
function multiply(four: bool, first: v128, second: v128, third: v128, last: v128): v128 {
  const high1 = highNibbles(last);
  const low1 = lowNibbles(last);
  const high2 = highNibbles(third);
  const low2 = lowNibbles(third);
  const high3 = highNibbles(second);
  const low3 = lowNibbles(second);
  const high4 = highNibbles(first);
  const low4 = lowNibbles(first);
  let product = i8x16.splat(0);
  let overflow = product;
  let at: usize = 0;
  // V8 would move the cutting into nibbles inside a loop that might not run at all.
  do {
    let bytes = pick(at, high1, low1);
    if (four) {
      bytes = v128.xor(bytes, pick(at + POWER, high2, low2));
      bytes = v128.xor(bytes, pick(at + 2 * POWER, high3, low3));
      bytes = v128.xor(bytes, pick(at + 3 * POWER, high4, low4));
    }
    overflow = shiftIn(product, overflow);
    product = v128.xor(shiftIn(i8x16.splat(0), product), bytes);
    at += 32;
  } while (at < POWER);
  return v128.xor(product, fold(overflow));
}

export function runTimesKey(x: v128): v128 {
  return multiply(false, x, x, x, x);
}

export function prepare(key: v128): void {
  for (let power: usize = 0, value = key; power < 4 * POWER; power += POWER, value = runTimesKey(value)) {
    runSpread(power, value);
  }
}

/** Absorbs the bytes at `start` into `sum`. It fills a last short block with zeros, in place. */
export function runHash(sum: v128, start: usize, length: usize): v128 {
  const end = start + length;
  v128.store(end, i8x16.splat(0));
  let at = start;
  for (; at + 48 < end; at += 64) {
    sum = multiply(true, v128.xor(sum, v128.load(at)), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
  }
  for (; at < end; at += 16) sum = runTimesKey(v128.xor(sum, v128.load(at)));
  return sum;
}
