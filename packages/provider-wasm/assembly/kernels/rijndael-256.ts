// Rijndael with 256-bit blocks. Single blocks look up tables, and a batch is bitsliced.
import { KEYS, SCRATCH, TABLES, WORK } from '../layout';
import { ROUNDS, runSliced, SLICED, sliceKeys } from '../rijndael-sliced';

export const BLOCK: usize = 32;
export const WORD = 1;
export const BATCH: usize = SLICED;
export const SHORTEST_BATCH: usize = 384;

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

export function runBatch(at: usize, _length: usize, decrypting: bool): void {
  // Every run of batches starts at WORK.
  if (at === WORK) sliceKeys(decrypting ? BACKWARD : KEYS, decrypting);
  runSliced(at, decrypting);
}
