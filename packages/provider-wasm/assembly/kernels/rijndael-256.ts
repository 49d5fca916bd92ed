// Rijndael with 256-bit blocks. Single blocks look up tables, and a batch is bitsliced.
import { KEYS, SCRATCH, TABLES, WORK } from '../layout';
import { BIT, BOX_CONSTANT, ROW1, ROW2, runRounds, runTransposeBits, SLICED, SLICED_KEYS } from '../rijndael-sliced';

export const BLOCK: usize = 32;
export const WORD = 1;
export const BATCH: usize = SLICED;
export const SHORTEST_BATCH: usize = 384;

const ROUNDS: usize = 14;
const BACKWARD = KEYS + BLOCK * (ROUNDS + 1);
const LAST_ROUND = 4096;
const INVERSE = 8192;

/** The state lies in memory, where reading a byte is cheaper than cutting it out of a word. */
function share(state: usize, column: i32, row: i32, tables: usize): u32 {
  return load<u32>(((<usize>load<u8>(state + 4 * (column & 7) + row)) << 2) + tables + 1024 * row);
}

/** Decryption's keys list the columns backwards, after the first. */
function column(to: usize, from: usize, c: i32, keys: usize, tables: usize, decrypting: bool): void {
  const shift = decrypting ? -1 : 1;
  const key = load<u32>(keys + 4 * ((shift * c) & 7));
  const upper = share(from, c, 0, tables) ^ share(from, c + shift, 1, tables);
  store<u32>(to + 4 * c, key ^ upper ^ (share(from, c + 3 * shift, 2, tables) ^ share(from, c + 4 * shift, 3, tables)));
}

function round(to: usize, from: usize, keys: usize, tables: usize, decrypting: bool): void {
  column(to, from, 0, keys, tables, decrypting);
  column(to, from, 1, keys, tables, decrypting);
  column(to, from, 2, keys, tables, decrypting);
  column(to, from, 3, keys, tables, decrypting);
  column(to, from, 4, keys, tables, decrypting);
  column(to, from, 5, keys, tables, decrypting);
  column(to, from, 6, keys, tables, decrypting);
  column(to, from, 7, keys, tables, decrypting);
}

function rounds(at: usize, decrypting: bool): void {
  const tables: usize = decrypting ? TABLES + INVERSE : TABLES;
  const keys: usize = decrypting ? BACKWARD : KEYS;
  for (let c = 0; c < 32; c += 4) {
    store<u32>(c, load<u32>(at + c) ^ load<u32>(keys + ((decrypting ? -c : c) & 31)), SCRATCH);
  }
  for (let k = keys + BLOCK; ; k += 2 * BLOCK) {
    round(SCRATCH + BLOCK, SCRATCH, k, tables, decrypting);
    if (k === keys + BLOCK * (ROUNDS - 1)) break;
    round(SCRATCH, SCRATCH + BLOCK, k + BLOCK, tables, decrypting);
  }
  round(at, SCRATCH + BLOCK, keys + BLOCK * ROUNDS, tables + LAST_ROUND, decrypting);
}

export function runBlock(at: usize, decrypting: bool): void {
  if (decrypting) rounds(at, true);
  else rounds(at, false);
}

/** The first two rows of a block, or the last two. */
function rowsOf(block: usize, last: bool): v128 {
  const a = v128.load(block);
  const b = v128.load(block, 16);
  return last ? v128.shuffle<u16>(a, b, 1, 3, 5, 7, 9, 11, 13, 15) : v128.shuffle<u16>(a, b, 0, 2, 4, 6, 8, 10, 12, 14);
}

function sliceKeys(keys: usize, decrypting: bool): void {
  for (let half: usize = 0; half < 2 * (ROUNDS + 1); half++) {
    const round = half >> 1;
    let rows = rowsOf(keys + 32 * round, <bool>(half & 1));
    if (decrypting) rows = v128.shuffle<u16>(rows, rows, 0, 7, 6, 5, 4, 3, 2, 1);
    if (round !== (decrypting ? ROUNDS : 0)) rows = v128.xor(rows, i8x16.splat(BOX_CONSTANT));
    const first = SLICED * round + ROW2 * (half & 1);
    for (let at = first + 7 * BIT, bits = 0; bits < 8; bits++, at -= BIT) {
      v128.store(at, i16x8.shr_s(i16x8.shl(rows, 8), 15), SLICED_KEYS);
      v128.store(at, i16x8.shr_s(rows, 15), SLICED_KEYS + ROW1);
      rows = i16x8.shl(rows, 1);
    }
  }
}

export function runBatch(state: usize, _length: usize, decrypting: bool): void {
  // Every run of batches starts at WORK.
  if (state === WORK) sliceKeys(decrypting ? BACKWARD : KEYS, decrypting);
  for (let at = state; at < state + SLICED; at += 32) {
    const last = rowsOf(at, true);
    v128.store(at, rowsOf(at, false));
    v128.store(at, last, 16);
  }
  runTransposeBits(state);
  runRounds(state, ROUNDS, decrypting);
  runTransposeBits(state);
  for (let at = state; at < state + SLICED; at += 32) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    v128.store(at, v128.shuffle<u16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11));
    v128.store(at, v128.shuffle<u16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  }
}
