// Rijndael on 512 bytes, bitsliced: 32 blocks of AES or 16 of Rijndael-256.
// A vector holds one bit of one row, with a lane of 32 or 16 bits for each column.
import { BLOCK } from './kernel';
import { SCRATCH } from './layout';
import { runBox, runInverseBox } from './rijndael-boxes.generated';
import { exchangeTwice } from './transpose';

export const SLICED: usize = 512;

/** The S-box circuits leave out this constant. It passes through a round unchanged, so the keys carry it. */
export const BOX_CONSTANT: i8 = 0x63;

/** The offset of each row within a bit's four vectors, and the distance from one bit to the next. */
export const ROW1: usize = 32;
export const ROW2: usize = 16;
export const ROW3: usize = 48;
export const BIT: usize = 64;

export const SLICED_KEYS = SCRATCH + 64;

export function runTransposeBits(at: usize): void {
  exchangeTwice(at, SLICED, 4 * BIT, 4, ROW1, 8);
  exchangeTwice(at, SLICED, 2 * BIT, 2, BIT, 1);
}

function addKey(state: usize, key: usize): void {
  for (let at: usize = 0; at < SLICED; at += 16) xorInto(state + at, v128.load(key + at));
}

function xorInto(at: usize, x: v128): void {
  v128.store(at, v128.xor(v128.load(at), x));
}

/** Turns a row left by some quarters of its length. */
function turn(row: v128, quarters: i32): v128 {
  if (quarters === 1) return v128.shuffle<u32>(row, row, 1, 2, 3, 0);
  return quarters === 2 ? v128.shuffle<u32>(row, row, 2, 3, 0, 1) : v128.shuffle<u32>(row, row, 3, 0, 1, 2);
}

/** The rows of AES move by 1, 2 and 3 of four columns. Those of Rijndael-256 move by 1, 3 and 4 of eight. */
function shifted(x: v128, row: i32, decrypting: bool): v128 {
  if (BLOCK === 16) return turn(x, decrypting ? 4 - row : row);
  if (row === 3) return turn(x, 2);
  if (decrypting) {
    return row === 1
      ? v128.shuffle<u16>(x, x, 7, 0, 1, 2, 3, 4, 5, 6)
      : v128.shuffle<u16>(x, x, 5, 6, 7, 0, 1, 2, 3, 4);
  }
  return row === 1 ? v128.shuffle<u16>(x, x, 1, 2, 3, 4, 5, 6, 7, 0) : v128.shuffle<u16>(x, x, 3, 4, 5, 6, 7, 0, 1, 2);
}

function shiftRows(state: usize, decrypting: bool): void {
  for (let at = state; at < state + SLICED; at += BIT) {
    v128.store(at, shifted(v128.load(at, ROW1), 1, decrypting), ROW1);
    v128.store(at, shifted(v128.load(at, ROW2), 2, decrypting), ROW2);
    v128.store(at, shifted(v128.load(at, ROW3), 3, decrypting), ROW3);
  }
}

function sumOf(a: usize, b: usize): v128 {
  return v128.xor(v128.load(a), v128.load(b));
}

function rowOf(x: v128, row: i32, shifting: bool): v128 {
  return shifting ? shifted(x, row, false) : x;
}

/** Row r becomes twice the sum of rows r and r + 1, plus the three other rows and the key. */
function mixColumns(state: usize, key: usize, shifting: bool): void {
  const topB = rowOf(v128.load(state, 7 * BIT + ROW1), 1, shifting);
  const topC = rowOf(v128.load(state, 7 * BIT + ROW2), 2, shifting);
  const top0 = v128.xor(v128.load(state, 7 * BIT), topB);
  const top1 = v128.xor(topB, topC);
  const top2 = v128.xor(topC, rowOf(v128.load(state, 7 * BIT + ROW3), 3, shifting));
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
    const b = rowOf(v128.load(at, ROW1), 1, shifting);
    const c = rowOf(v128.load(at, ROW2), 2, shifting);
    const d = rowOf(v128.load(at, ROW3), 3, shifting);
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

/** Decryption takes the keys of the equivalent inverse cipher, in the order of use. */
export function runRounds(state: usize, rounds: usize, decrypting: bool): void {
  addKey(state, SLICED_KEYS);
  for (let round: usize = 1; ; round++) {
    for (let row = state; row < state + BIT; row += 16) {
      if (decrypting) runInverseBox(row);
      else runBox(row);
    }
    if (round === rounds) break;
    if (decrypting) {
      shiftRows(state, true);
      addQuadruple(state);
      addQuadruple(state + ROW1);
      mixColumns(state, SLICED_KEYS + SLICED * round, false);
    } else {
      mixColumns(state, SLICED_KEYS + SLICED * round, true);
    }
  }
  if (decrypting) shiftRows(state, true);
  else shiftRows(state, false);
  addKey(state, SLICED_KEYS + SLICED * rounds);
}
