// The linear steps of bitsliced AES. A slice is one bit of every byte of eight blocks, with a row in each 32-bit lane.
import { SCRATCH } from './layout';

export const SLICED_KEYS = SCRATCH;

export function shiftRows(x: v128): v128 {
  return i8x16.swizzle(x, i8x16(0, 1, 2, 3, 5, 6, 7, 4, 10, 11, 8, 9, 15, 12, 13, 14));
}

export function unshiftRows(x: v128): v128 {
  return i8x16.swizzle(x, i8x16(0, 1, 2, 3, 7, 4, 5, 6, 10, 11, 8, 9, 13, 14, 15, 12));
}

function nextRows(x: v128): v128 {
  return v128.shuffle<u32>(x, x, 1, 2, 3, 0);
}

function oppositeRows(x: v128): v128 {
  return v128.shuffle<u32>(x, x, 2, 3, 0, 1);
}

/**
 * A row becomes twice its sum with the next row, plus the three other rows. This stores one slice of that, given that
 * slice of the doubled sum, and returns the sum's own slice. Encryption adds the key here too.
 */
function mixSlice(at: usize, k: usize, x: v128, doubled: v128, keyed: bool): v128 {
  const next = nextRows(x);
  const pair = v128.xor(x, next);
  const mixed = v128.xor(v128.xor(next, doubled), oppositeRows(pair));
  v128.store(at, keyed ? v128.xor(mixed, v128.load(k, SLICED_KEYS)) : mixed);
  return pair;
}

/** The modulus feeds the top bit back into bits 0, 1, 3 and 4. */
function mix(
  at: usize,
  k: usize,
  keyed: bool,
  x0: v128,
  x1: v128,
  x2: v128,
  x3: v128,
  x4: v128,
  x5: v128,
  x6: v128,
  x7: v128,
): void {
  const top = v128.xor(x7, nextRows(x7));
  let pair = mixSlice(at, k, x0, top, keyed);
  pair = mixSlice(at + 16, k + 16, x1, v128.xor(pair, top), keyed);
  pair = mixSlice(at + 32, k + 32, x2, pair, keyed);
  pair = mixSlice(at + 48, k + 48, x3, v128.xor(pair, top), keyed);
  pair = mixSlice(at + 64, k + 64, x4, v128.xor(pair, top), keyed);
  pair = mixSlice(at + 80, k + 80, x5, pair, keyed);
  pair = mixSlice(at + 96, k + 96, x6, pair, keyed);
  mixSlice(at + 112, k + 112, x7, pair, keyed);
}

/** All that follows the S-box in a round. `k` is the offset of its sliced key. */
export function finishRound(
  at: usize,
  k: usize,
  x0: v128,
  x1: v128,
  x2: v128,
  x3: v128,
  x4: v128,
  x5: v128,
  x6: v128,
  x7: v128,
): void {
  mix(
    at,
    k,
    true,
    shiftRows(x0),
    shiftRows(x1),
    shiftRows(x2),
    shiftRows(x3),
    shiftRows(x4),
    shiftRows(x5),
    shiftRows(x6),
    shiftRows(x7),
  );
}

function unshiftedWithKey(at: usize, k: usize): v128 {
  return v128.xor(unshiftRows(v128.load(at)), v128.load(k, SLICED_KEYS));
}

function plusOpposite(x: v128): v128 {
  return v128.xor(x, oppositeRows(x));
}

function premixSlice(at: usize, k: usize, quadrupled: v128): v128 {
  const x = unshiftedWithKey(at, k);
  v128.store(at, v128.xor(x, quadrupled));
  return plusOpposite(x);
}

/** All that follows the inverse S-box. Adding to each row four times its sum with the opposite one inverts `mix`. */
export function finishInverseRound(at: usize, k: usize): void {
  const bit6 = plusOpposite(unshiftedWithKey(at + 96, k + 96));
  const bit7 = plusOpposite(unshiftedWithKey(at + 112, k + 112));
  const both = v128.xor(bit6, bit7);
  const bit0 = premixSlice(at, k, bit6);
  const bit1 = premixSlice(at + 16, k + 16, both);
  const bit2 = premixSlice(at + 32, k + 32, v128.xor(bit0, bit7));
  const bit3 = premixSlice(at + 48, k + 48, v128.xor(bit1, bit6));
  premixSlice(at + 96, k + 96, premixSlice(at + 64, k + 64, v128.xor(bit2, both)));
  premixSlice(at + 112, k + 112, premixSlice(at + 80, k + 80, v128.xor(bit3, bit7)));
  mix(
    at,
    k,
    false,
    v128.load(at),
    v128.load(at, 16),
    v128.load(at, 32),
    v128.load(at, 48),
    v128.load(at, 64),
    v128.load(at, 80),
    v128.load(at, 96),
    v128.load(at, 112),
  );
}
