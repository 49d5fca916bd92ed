// DES, DESX and Triple DES. A batch is bitsliced: each vector holds one bit of 128 blocks, so the permutations are free
// and the S-boxes are circuits. Single blocks look up tables.

import { runRound } from '../des-round.generated';
import { KEYS, SCRATCH, TABLES, WORK } from '../layout';
import { exchangeAll, exchangeTwice, separateHalves, storeHalves } from '../transpose';

export const BLOCK: usize = 8;
export const WORD = 4;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 128;

/** What DESX adds to the plaintext and to the ciphertext. Zero for the others. */
const PLAIN_MASK = KEYS;
const CIPHER_MASK = KEYS + 8;

/** The bytes in one direction's keys, which come after this count. */
const LENGTH = KEYS + 16;
const FORWARD = LENGTH + 8;

function mix(half: u32, k: usize): u32 {
  // Rotated left by two more bits, the six-bit groups are table offsets as they stand.
  const odd = rotr<u32>(half, 2) ^ (load<u32>(k) << 2);
  const even = rotl<u32>(half, 2) ^ (load<u32>(k, 4) << 2);
  // The boxes fill separate bits, so OR does as well as XOR. Mixing the two keeps the sum a shallow tree.
  const a = load<u32>(even & 252, TABLES + 1792) | load<u32>(odd & 252, TABLES + 1536);
  const b = load<u32>((even >> 8) & 252, TABLES + 1280) | load<u32>((odd >> 8) & 252, TABLES + 1024);
  const c = load<u32>((even >> 16) & 252, TABLES + 768) | load<u32>((odd >> 16) & 252, TABLES + 512);
  const d = load<u32>((even >> 24) & 252, TABLES + 256) | load<u32>((odd >> 24) & 252, TABLES);
  return a ^ b ^ (c ^ d);
}

/** Trades the bits under `mask` for those `shift` above them. */
function trade(block: u64, shift: u64, mask: u64): u64 {
  const moved = ((block >> shift) ^ block) & mask;
  return block ^ moved ^ (moved << shift);
}

export function runBlock(at: usize, decrypting: bool): void {
  const length = <usize>load<u32>(LENGTH);
  const keys = FORWARD + (decrypting ? length : 0);
  let block = load<u64>(at) ^ load<u64>(decrypting ? CIPHER_MASK : PLAIN_MASK);
  // The initial permutation, with the left half in the high bits.
  block = trade(trade(rotl<u64>(block, 32), 36, 0x0f0f0f0f), 48, 0x0000ffff);
  block = trade(trade(trade(block, 30, 0xcccccccc), 24, 0xff00ff00), 33, 0x55555555);
  let left = rotl<u32>(<u32>(block >> 32), 1);
  let right = rotl<u32>(<u32>block, 1);
  for (let pass = keys; pass < keys + length; pass += 128) {
    for (let k = pass; k < pass + 128; k += 16) {
      left ^= mix(right, k);
      right ^= mix(left, k + 8);
    }
    const other = left;
    left = right;
    right = other;
  }
  block = ((<u64>rotr<u32>(left, 1)) << 32) | rotr<u32>(right, 1);
  block = trade(trade(trade(block, 33, 0x55555555), 24, 0xff00ff00), 30, 0xcccccccc);
  block = rotl<u64>(trade(trade(block, 48, 0x0000ffff), 36, 0x0f0f0f0f), 32);
  store<u64>(at, block ^ load<u64>(decrypting ? PLAIN_MASK : CIPHER_MASK));
}

/** Turns every bit of the round keys into a word of ones or zeros. */
function spreadKeys(keys: usize, length: usize): void {
  for (let k: usize = 0; k < length; k++) {
    const byte = v128.load8_splat(keys + k);
    v128.store(32 * k, i32x4.ne(v128.and(byte, i32x4(1, 2, 4, 8)), i32x4.splat(0)), SCRATCH);
    v128.store(32 * k, i32x4.ne(v128.and(byte, i32x4(16, 32, 0, 0)), i32x4.splat(0)), SCRATCH + 16);
  }
}

/** Transposes the 32 by 32 bits in each lane of the first 32 vectors, and of the last 32. */
function runTranspose(at: usize): void {
  exchangeAll(at, BATCH, 256, 16, 0x0000ffff);
  exchangeTwice(at, BATCH, 128, 8, 64, 4);
  exchangeTwice(at, BATCH, 32, 2, 16, 1);
}

function addMask(start: usize, mask: usize): void {
  const twice = v128.load64_splat(mask);
  for (let at = start; at < start + BATCH; at += 16) v128.store(at, v128.xor(v128.load(at), twice));
}

export function runBatch(at: usize, _length: usize, decrypting: bool): void {
  const length = <usize>load<u32>(LENGTH);
  // Every run of batches starts at WORK.
  if (at === WORK) spreadKeys(FORWARD + (decrypting ? length : 0), length);
  addMask(at, decrypting ? CIPHER_MASK : PLAIN_MASK);
  for (let row = at; row < at + 512; row += 16) separateHalves(row, row + 512);
  runTranspose(at);
  // Each bit of the right half lies one vector after the same bit of the left.
  let left = at;
  for (let pass: usize = SCRATCH; pass < SCRATCH + 32 * length; pass += 4096) {
    for (let k = pass; k < pass + 4096; k += 512) {
      runRound(left, left ^ 16, k);
      runRound(left ^ 16, left, k + 256);
    }
    left ^= 16;
  }
  for (let pair = at; pair < at + BATCH; pair += 32) {
    const first = v128.load(pair);
    v128.store(pair, v128.load(pair, 16));
    v128.store(pair, first, 16);
  }
  runTranspose(at);
  for (let row = at; row < at + 512; row += 16) storeHalves(row, row + 512, v128.load(row), v128.load(row, 512));
  addMask(at, decrypting ? PLAIN_MASK : CIPHER_MASK);
}
