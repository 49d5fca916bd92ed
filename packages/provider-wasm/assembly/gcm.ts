// GCM (NIST SP 800-38D). The aad and the message come in whole blocks, until the last piece of each.
// The checks of the block size leave all of this out of the other kernels.
import { prepare, runHash, runTimesKey } from './ghash';
import { BLOCK } from './kernel';
import { INPUT, STATE, WORK } from './layout';
import { IV, oneBlock, runCtr } from './parallel';

const SUM = STATE;
const AAD_BYTES = SUM + 16;
const MESSAGE_BYTES = AAD_BYTES + 8;
const COUNTER = MESSAGE_BYTES + 8;
const TAG_MASK = COUNTER + 16;

export const STATE_BYTES: usize = TAG_MASK + 16 - STATE;

/** Needed once after a key is loaded. */
export function runPrepareHash(): void {
  if (BLOCK !== 16) return;
  v128.store(WORK, i8x16.splat(0));
  oneBlock(WORK, false);
  prepare(v128.load(WORK));
}

export function runClear(): void {
  v128.store(SUM, i8x16.splat(0));
  v128.store(AAD_BYTES, i8x16.splat(0));
}

function absorb(start: usize, length: usize, total: usize): void {
  store<u64>(total, load<u64>(total) + <u64>length);
  v128.store(SUM, runHash(v128.load(SUM), start, length));
}

function finalSum(firstBytes: u64, secondBytes: u64): v128 {
  return runTimesKey(v128.xor(v128.load(SUM), i64x2(bswap<u64>(8 * firstBytes), bswap<u64>(8 * secondBytes))));
}

function applyKeystream(length: usize): void {
  v128.store(IV, v128.load(COUNTER));
  runCtr(length);
  v128.store(COUNTER, v128.load(IV));
}

/** A 12-byte IV lies at INPUT. Any other was `hashed`, by `runClear` and then `runAad`. */
export function runStartGcm(hashed: bool): void {
  if (BLOCK !== 16) return;
  store<u32>(INPUT + 12, bswap<u32>(1));
  v128.store(COUNTER, hashed ? finalSum(0, load<u64>(AAD_BYTES)) : v128.load(INPUT));
  runClear();
  v128.store(INPUT, i8x16.splat(0));
  applyKeystream(16);
  v128.store(TAG_MASK, v128.load(WORK));
}

export function runAad(length: usize): void {
  if (BLOCK === 16) absorb(INPUT, length, AAD_BYTES);
}

export function runSeal(length: usize): void {
  if (BLOCK !== 16) return;
  applyKeystream(length);
  absorb(WORK, length, MESSAGE_BYTES);
}

export function runOpen(length: usize): void {
  if (BLOCK !== 16) return;
  absorb(INPUT, length, MESSAGE_BYTES);
  applyKeystream(length);
}

export function runTag(): void {
  if (BLOCK !== 16) return;
  v128.store(WORK, v128.xor(finalSum(load<u64>(AAD_BYTES), load<u64>(MESSAGE_BYTES)), v128.load(TAG_MASK)));
}
