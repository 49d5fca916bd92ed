// For ciphers that look up each byte of a word in a table. A batch takes a round at a time: vector code cuts many
// words into table offsets, a scalar loop does nothing but look them up, and vector code takes the results.
import { combine } from './kernel';
import { SCRATCH } from './layout';

/** Room for 128 words. */
const AREA: usize = 512;

/** The offsets of bytes 0 and 2 of each word, in 16 bits each, and then of bytes 1 and 3. */
const EVEN = SCRATCH;
const ODD = EVEN + AREA;
const RESULTS = ODD + AREA;

export function lookUp(word: u32, kind: i32 = 0): u32 {
  return combine((word & 255) << 2, (word >> 6) & 1020, (word >> 14) & 1020, (word >> 24) << 2, kind);
}

/** Queues four words. `slot` counts in bytes. */
export function queue(slot: usize, words: v128): void {
  v128.store(slot, i16x8.shr_u(i16x8.shl(words, 8), 6), EVEN);
  v128.store(slot, i16x8.shl(i16x8.shr_u(words, 8), 2), ODD);
}

/** One pair of offsets is split by loads and the other by arithmetic, which spreads the work over the processor. */
function lookUpSlot(slot: usize, kind: i32): void {
  const odd = load<u32>(slot, ODD);
  store<u32>(slot, combine(load<u16>(slot, EVEN), odd & 0xffff, load<u16>(slot, EVEN + 2), odd >> 16, kind), RESULTS);
}

export function lookUpQueue(length: usize, kind: i32 = 0): void {
  let slot: usize = 0;
  do {
    lookUpSlot(slot, kind);
    lookUpSlot(slot + 4, kind);
    lookUpSlot(slot + 8, kind);
    lookUpSlot(slot + 12, kind);
    slot += 16;
  } while (slot < length);
}

export function results(slot: usize): v128 {
  return v128.load(slot, RESULTS);
}
