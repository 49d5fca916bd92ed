// Rijndael-256 on 16 blocks, bitsliced. A vector holds one bit of one row, with a 16-bit lane for each column.
import { SCRATCH } from './layout';
import { runBox, runInverseBox } from './rijndael-boxes.generated';
import { exchangeTwice } from './transpose';

export const ROUNDS: usize = 14;
export const SLICED: usize = 512;

/** The offset of each row within a bit's four vectors, and the distance from one bit to the next. */
const ROW1: usize = 32;
const ROW2: usize = 16;
const ROW3: usize = 48;
const BIT: usize = 64;

const SLICED_KEYS = SCRATCH + 64;

/** The first two rows of a block, or the last two. */
function rowsOf(block: usize, last: bool): v128 {
  const a = v128.load(block);
  const b = v128.load(block, 16);
  return last ? v128.shuffle<u16>(a, b, 1, 3, 5, 7, 9, 11, 13, 15) : v128.shuffle<u16>(a, b, 0, 2, 4, 6, 8, 10, 12, 14);
}

/** The S-box circuits leave out the constant 0x63. It passes through a round unchanged, so the keys carry it. */
export function sliceKeys(keys: usize, decrypting: bool): void {
  for (let half: usize = 0; half < 2 * (ROUNDS + 1); half++) {
    const round = half >> 1;
    let rows = rowsOf(keys + 32 * round, <bool>(half & 1));
    if (decrypting) rows = v128.shuffle<u16>(rows, rows, 0, 7, 6, 5, 4, 3, 2, 1);
    if (round !== (decrypting ? ROUNDS : 0)) rows = v128.xor(rows, i8x16.splat(0x63));
    const first = SLICED * round + ROW2 * (half & 1);
    for (let at = first + 7 * BIT, bits = 0; bits < 8; bits++, at -= BIT) {
      v128.store(at, i16x8.shr_s(i16x8.shl(rows, 8), 15), SLICED_KEYS);
      v128.store(at, i16x8.shr_s(rows, 15), SLICED_KEYS + ROW1);
      rows = i16x8.shl(rows, 1);
    }
  }
}

function runTranspose(at: usize): void {
  exchangeTwice(at, SLICED, 4 * BIT, 4, ROW1, 8);
  exchangeTwice(at, SLICED, 2 * BIT, 2, BIT, 1);
}

function addKey(state: usize, key: usize): void {
  for (let at: usize = 0; at < SLICED; at += 16) xorInto(state + at, v128.load(key + at));
}

function xorInto(at: usize, x: v128): void {
  v128.store(at, v128.xor(v128.load(at), x));
}

function shiftRows(state: usize, decrypting: bool): void {
  for (let at = state; at < state + SLICED; at += BIT) {
    const b = v128.load(at, ROW1);
    const c = v128.load(at, ROW2);
    const d = v128.load(at, ROW3);
    if (decrypting) {
      v128.store(at, v128.shuffle<u16>(b, b, 7, 0, 1, 2, 3, 4, 5, 6), ROW1);
      v128.store(at, v128.shuffle<u16>(c, c, 5, 6, 7, 0, 1, 2, 3, 4), ROW2);
    } else {
      v128.store(at, v128.shuffle<u16>(b, b, 1, 2, 3, 4, 5, 6, 7, 0), ROW1);
      v128.store(at, v128.shuffle<u16>(c, c, 3, 4, 5, 6, 7, 0, 1, 2), ROW2);
    }
    v128.store(at, v128.shuffle<u64>(d, d, 1, 0), ROW3);
  }
}

function sumOf(a: usize, b: usize): v128 {
  return v128.xor(v128.load(a), v128.load(b));
}

/** Row r becomes twice the sum of rows r and r + 1, plus the three other rows and the key. */
function mixColumns(state: usize, key: usize): void {
  const top = state + 7 * BIT;
  const top0 = sumOf(top, top + ROW1);
  const top1 = sumOf(top + ROW1, top + ROW2);
  const top2 = sumOf(top + ROW2, top + ROW3);
  let twice0 = top0;
  let twice1 = top1;
  let twice2 = top2;
  for (let bit: usize = 0; bit < 8; bit++) {
    const at = state + BIT * bit;
    const k = key + BIT * bit;
    // The modulus feeds the top bit back into bits 1, 3 and 4 too.
    if ((0b11010 >> <i32>bit) & 1) {
      twice0 = v128.xor(twice0, top0);
      twice1 = v128.xor(twice1, top1);
      twice2 = v128.xor(twice2, top2);
    }
    const a = v128.load(at);
    const b = v128.load(at, ROW1);
    const c = v128.load(at, ROW2);
    const d = v128.load(at, ROW3);
    const ab = v128.xor(a, b);
    const cd = v128.xor(c, d);
    const twice3 = v128.xor(v128.xor(twice0, twice1), twice2);
    v128.store(at, v128.xor(v128.xor(twice0, v128.load(k)), v128.xor(b, cd)));
    v128.store(at, v128.xor(v128.xor(twice1, v128.load(k, ROW1)), v128.xor(a, cd)), ROW1);
    v128.store(at, v128.xor(v128.xor(twice2, v128.load(k, ROW2)), v128.xor(d, ab)), ROW2);
    v128.store(at, v128.xor(v128.xor(twice3, v128.load(k, ROW3)), v128.xor(c, ab)), ROW3);
    twice0 = ab;
    twice1 = v128.xor(b, c);
    twice2 = cd;
  }
}

/** Adds `x` to a bit of two opposite rows, and returns their sum, which that leaves as it was. */
function addToOpposites(at: usize, x: v128): v128 {
  const near = v128.load(at);
  const far = v128.load(at, ROW2);
  v128.store(at, v128.xor(near, x));
  v128.store(at, v128.xor(far, x), ROW2);
  return v128.xor(near, far);
}

/** Adds four times the sum of two opposite rows to both. Done to both pairs, it turns mixColumns into its inverse. */
function addQuadruple(at: usize): void {
  const bit6 = sumOf(at + 6 * BIT, at + 6 * BIT + ROW2);
  const bit7 = sumOf(at + 7 * BIT, at + 7 * BIT + ROW2);
  const both = v128.xor(bit6, bit7);
  const bit0 = addToOpposites(at, bit6);
  const bit1 = addToOpposites(at + BIT, both);
  const bit2 = addToOpposites(at + 2 * BIT, v128.xor(bit0, bit7));
  const bit3 = addToOpposites(at + 3 * BIT, v128.xor(bit1, bit6));
  addToOpposites(at + 6 * BIT, addToOpposites(at + 4 * BIT, v128.xor(bit2, both)));
  addToOpposites(at + 7 * BIT, addToOpposites(at + 5 * BIT, v128.xor(bit3, bit7)));
}

export function runSliced(state: usize, decrypting: bool): void {
  for (let at = state; at < state + SLICED; at += 32) {
    const last = rowsOf(at, true);
    v128.store(at, rowsOf(at, false));
    v128.store(at, last, 16);
  }
  runTranspose(state);
  addKey(state, SLICED_KEYS);
  for (let round: usize = 1; round <= ROUNDS; round++) {
    for (let row = state; row < state + BIT; row += 16) {
      if (decrypting) runInverseBox(row);
      else runBox(row);
    }
    shiftRows(state, decrypting);
    if (round === ROUNDS) break;
    if (decrypting) {
      addQuadruple(state);
      addQuadruple(state + ROW1);
    }
    mixColumns(state, SLICED_KEYS + SLICED * round);
  }
  addKey(state, SLICED_KEYS + SLICED * ROUNDS);
  runTranspose(state);
  for (let at = state; at < state + SLICED; at += 32) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    v128.store(at, v128.shuffle<u16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11));
    v128.store(at, v128.shuffle<u16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  }
}
