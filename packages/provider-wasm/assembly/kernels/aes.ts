// AES (FIPS 197), with no branch or address that depends on the key or the data.
// A batch is bitsliced in groups of eight blocks, and takes a round at a time.
import { decryptBlock, encryptBlock, expandKey, ROUND_KEYS } from '../aes-block';
import { endRound, KEPT_BYTES, startRound, substitute, unsubstitute } from '../aes-boxes.generated';
import { finishInverseRound, SLICED_KEYS, shiftRows, unshiftRows } from '../aes-linear';
import { WORK } from '../layout';
import { exchangeAll, exchangeTwice } from '../transpose';

export const BLOCK: usize = 16;
export const WORD = 1;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 64;

const GROUP: usize = 128;

/** What passes from the first half of a round to the second. It follows the 15 sliced keys. */
const KEPT = SLICED_KEYS + 15 * GROUP;

export function runBlock(at: usize, decrypting: bool): void {
  v128.store(at, decrypting ? decryptBlock(v128.load(at)) : encryptBlock(v128.load(at)));
}

/** From a column in each lane to a row in each, or back. */
function transposed(x: v128): v128 {
  return i8x16.swizzle(x, i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
}

/** The S-box circuits leave out the constant 0x63. It passes through a round unchanged, so the keys carry it. */
function sliceKeys(last: usize): void {
  for (let k: usize = 0; k <= last; k += GROUP) {
    let key = v128.xor(transposed(v128.load(k / 8, ROUND_KEYS)), i8x16.splat(k === 0 ? 0 : 0x63));
    for (let bit = 7; bit >= 0; bit--, key = i8x16.add(key, key)) {
      v128.store(k + 16 * bit, i8x16.lt_s(key, i8x16.splat(0)), SLICED_KEYS);
    }
  }
}

/** From blocks to slices, or back. */
function runExchangeBits(start: usize, length: usize): void {
  exchangeTwice(start, length, 64, 4, 32, 2);
  exchangeAll(start, length, 16, 1, 0x55555555);
}

function withKey(x: v128, k: usize, at: usize): v128 {
  return v128.xor(x, v128.load(k + (at & (GROUP - 1)), SLICED_KEYS));
}

function round(start: usize, end: usize, k: usize): void {
  for (let at = start, kept = KEPT; at < end; at += GROUP, kept += KEPT_BYTES) startRound(at, kept);
  for (let at = start, kept = KEPT; at < end; at += GROUP, kept += KEPT_BYTES) endRound(at, kept, k);
}

function rounds(start: usize, length: usize, last: usize, decrypting: bool): void {
  const end = start + length;
  for (let at: usize = 0; at < length; at += 16) {
    v128.store(start + at, withKey(transposed(v128.load(start + at)), decrypting ? last : 0, at));
  }
  if (decrypting) {
    for (let k = last - GROUP; ; k -= GROUP) {
      for (let at = start; at < end; at += GROUP) unsubstitute(at);
      if (k === 0) break;
      for (let at = start; at < end; at += GROUP) finishInverseRound(at, k);
    }
  } else {
    for (let k = GROUP; k < last; k += GROUP) round(start, end, k);
    for (let at = start; at < end; at += GROUP) substitute(at);
  }
  for (let at: usize = 0; at < length; at += 16) {
    const x = v128.load(start + at);
    v128.store(start + at, transposed(withKey(decrypting ? unshiftRows(x) : shiftRows(x), decrypting ? 0 : last, at)));
  }
}

export function runBatch(start: usize, bytes: usize, decrypting: bool): void {
  const length = (bytes + GROUP - 1) & -GROUP;
  const last = 8 * expandKey();
  // Every run of batches starts at WORK.
  if (start === WORK) sliceKeys(last);
  runExchangeBits(start, length);
  if (decrypting) rounds(start, length, last, true);
  else rounds(start, length, last, false);
  runExchangeBits(start, length);
}
