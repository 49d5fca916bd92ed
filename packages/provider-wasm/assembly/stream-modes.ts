// The entry points of a stream cipher's module. Each takes up to a chunk at INPUT, and leaves its result at WORK.
// What is authenticated comes in whole 16-byte blocks, until the last piece of the aad or of the message.
import { KEYSTREAM, KEYSTREAM_END, runApply, runRounds, runStart } from './keystream';
import { INPUT, STATE, WORK } from './layout';
import { runBlocks, runKey, writeTag } from './poly1305';
import { GROUP, loadWord } from './word-groups';

export { CHUNK, END, INPUT, KEYS, STATE, TABLES, WORK } from './layout';
export { runStart };

/** The bytes of aad and of message so far, as RFC 8439's last block has them. */
const LENGTHS = KEYSTREAM_END;
/** Whether a short block is filled with zeros, as in RFC 8439's AEAD. Plain Poly1305 marks its end instead. */
const ZERO_FILLED = LENGTHS + 16;

export const STATE_BYTES: usize = ZERO_FILLED + 16 - STATE;

/** The rounds without the final addition, as HChaCha20 and HSalsa20 need them. */
export function runPermutation(): void {
  runRounds(GROUP, 0, 0);
  for (let word: usize = 0; word < 16; word++) store<u32>(4 * word, i32x4.extract_lane(loadWord(0, word), 0), WORK);
}

export function runXor(length: usize): void {
  runApply(length, 0);
}

function startTag(key: usize, zeroFilled: bool): void {
  runKey(key);
  v128.store(LENGTHS, i32x4.splat(0));
  store<bool>(ZERO_FILLED, zeroFilled);
}

/** RFC 8439 drops the rest of the block that gives the one-time key. */
export function runStartAead(): void {
  runStart(64);
  startTag(KEYSTREAM, true);
}

export function runStartSecretbox(): void {
  runStart(32);
  startTag(KEYSTREAM, false);
}

/** Poly1305 alone, under the key at INPUT. */
export function runStartMac(): void {
  startTag(INPUT, false);
}

function runAuthenticate(start: usize, end: usize): void {
  const whole = end - ((end - start) & 15);
  runBlocks(start, whole, 1);
  if (whole === end) return;
  const zeroFilled = load<bool>(ZERO_FILLED);
  v128.store(end, i32x4(zeroFilled ? 0 : 1, 0, 0, 0));
  runBlocks(whole, end, zeroFilled ? 1 : 0);
}

function count(total: usize, length: usize): void {
  store<u64>(total, load<u64>(total) + <u64>length);
}

export function runAad(length: usize): void {
  count(LENGTHS, length);
  runAuthenticate(INPUT, INPUT + length);
}

export function runSeal(length: usize): void {
  count(LENGTHS + 8, length);
  runAuthenticate(runApply(length, WORK), WORK + length);
}

export function runOpen(length: usize): void {
  count(LENGTHS + 8, length);
  runAuthenticate(runApply(length, INPUT), INPUT + length);
}

export function runTag(): void {
  if (load<bool>(ZERO_FILLED)) runBlocks(LENGTHS, LENGTHS + 16, 1);
  writeTag(WORK);
}
