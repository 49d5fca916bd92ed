// For ciphers that look up each byte of a word in a table. A batch takes a round at a time. One pass queues the
// addresses for many words, and the next loads the entries straight into lanes, as WebAssembly has no gather.
import { combine, combineLanes } from './kernel';
import { SCRATCH } from './layout';

/** Room for 128 words. */
const AREA: usize = 512;

/** Four addresses of 16 bits for each word: of a vector's first two words, and of its last two. */
const FRONT = SCRATCH;
const BACK = FRONT + AREA;

export const AFTER_QUEUE = BACK + AREA;

export function lookUp(word: u32, kind: i32 = 0): u32 {
  return combine((word & 255) << 2, (word >> 6) & 1020, (word >> 14) & 1020, (word >> 24) << 2, kind);
}

/** Four tables of 1 KiB in a row, the first for a word's highest byte. Each byte has its table's address in KiB. */
export function highestFirst(tables: usize): u32 {
  return 0x00010203 + 0x01010101 * <u32>(tables >> 10);
}

export function lowestFirst(tables: usize): u32 {
  return 0x03020100 + 0x01010101 * <u32>(tables >> 10);
}

/** Queues four words. `slot` counts in bytes, and `tables` comes from one of the two functions above. */
export function queue(slot: usize, words: v128, tables: u32): void {
  const places = i32x4.splat(tables);
  const front = i8x16.shuffle(words, places, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  const back = i8x16.shuffle(words, places, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
  v128.store(slot, i16x8.shl(front, 2), FRONT);
  v128.store(slot, i16x8.shl(back, 2), BACK);
}

/** Looks up the four words that were last queued in a slot. Written out, as lanes and offsets must be constants. */
export function results(slot: usize, kind: i32 = 0): v128 {
  let a = v128.load32_zero(load<u16>(slot, FRONT));
  a = v128.load32_lane(load<u16>(slot, FRONT + 8), a, 1);
  a = v128.load32_lane(load<u16>(slot, BACK), a, 2);
  a = v128.load32_lane(load<u16>(slot, BACK + 8), a, 3);
  let b = v128.load32_zero(load<u16>(slot, FRONT + 2));
  b = v128.load32_lane(load<u16>(slot, FRONT + 10), b, 1);
  b = v128.load32_lane(load<u16>(slot, BACK + 2), b, 2);
  b = v128.load32_lane(load<u16>(slot, BACK + 10), b, 3);
  let c = v128.load32_zero(load<u16>(slot, FRONT + 4));
  c = v128.load32_lane(load<u16>(slot, FRONT + 12), c, 1);
  c = v128.load32_lane(load<u16>(slot, BACK + 4), c, 2);
  c = v128.load32_lane(load<u16>(slot, BACK + 12), c, 3);
  let d = v128.load32_zero(load<u16>(slot, FRONT + 6));
  d = v128.load32_lane(load<u16>(slot, FRONT + 14), d, 1);
  d = v128.load32_lane(load<u16>(slot, BACK + 6), d, 2);
  d = v128.load32_lane(load<u16>(slot, BACK + 14), d, 3);
  return combineLanes(a, b, c, d, kind);
}
