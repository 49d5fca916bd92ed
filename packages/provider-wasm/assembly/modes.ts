// The entry points of every module. Each takes whole blocks at INPUT and leaves its result at WORK.

import { BATCH, BLOCK, runBatch, runBlock, SHORTEST_BATCH, WORD } from './kernel';
import { INPUT, MAX_BLOCK, WORK } from './layout';

export { CHUNK, END, INPUT, KEYS, TABLES, WORK } from './layout';

const IV = INPUT - BLOCK;

function swap32(x: v128): v128 {
  return i8x16.shuffle(x, x, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

/** Between the order of the message and the order of the kernel, either way. */
function swap(x: v128): v128 {
  if (WORD === 2) return i8x16.shuffle(x, x, 1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14);
  return WORD === 4 ? swap32(x) : x;
}

function copySwapped(to: usize, from: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 16) v128.store(to + at, swap(v128.load(from + at)));
}

function finishWithXor(other: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 16) {
    v128.store(at, v128.xor(swap(v128.load(at, WORK)), v128.load(other + at)), WORK);
  }
}

function runCipher(length: usize, decrypting: bool): void {
  let at: usize = WORK;
  const end = at + length;
  for (; at + SHORTEST_BATCH <= end; at += BATCH) runBatch(at, min<usize>(BATCH, end - at), decrypting);
  for (; at < end; at += BLOCK) runBlock(at, decrypting);
}

function ecb(length: usize, decrypting: bool): void {
  copySwapped(WORK, INPUT, length);
  runCipher(length, decrypting);
  copySwapped(WORK, WORK, length);
}

/** CBC runs each block and adds the one before it. CFB runs the one before and adds the block. */
function undoChain(source: usize, other: usize, length: usize, decrypting: bool): void {
  copySwapped(WORK, source, length);
  runCipher(length, decrypting);
  finishWithXor(other, length);
  for (let at: usize = 0; at < BLOCK; at += 8) store<u64>(at, load<u64>(length + at, IV), IV);
}

/** Reads as two words, since a load that spans two recent stores has to wait for both. */
function loadRecent(at: usize): u64 {
  return <u64>load<u32>(at) | ((<u64>load<u32>(at, 4)) << 32);
}

enum Feedback {
  Cbc,
  Cfb,
  Ofb,
}

function chain(length: usize, feedback: Feedback): void {
  const register: usize = WORK - BLOCK;
  copySwapped(WORK - MAX_BLOCK, INPUT - MAX_BLOCK, length + MAX_BLOCK);
  for (let block: usize = WORK; block < WORK + length; block += BLOCK) {
    if (feedback !== Feedback.Cbc) runBlock(register, false);
    const before = feedback === Feedback.Cbc ? block - BLOCK : register;
    for (let at: usize = 0; at < BLOCK; at += 8) {
      const sum = load<u64>(block + at) ^ loadRecent(before + at);
      store<u64>(block + at, sum);
      if (feedback === Feedback.Cfb) store<u64>(register + at, sum);
    }
    if (feedback === Feedback.Cbc) runBlock(block, false);
  }
  copySwapped(WORK - MAX_BLOCK, WORK - MAX_BLOCK, length + MAX_BLOCK);
  const next = feedback === Feedback.Cbc ? register + length : register;
  for (let at: usize = 0; at < BLOCK; at += 8) store<u64>(at, load<u64>(next + at), IV);
}

/** Replaces the input with the tweaks, once it is masked with them. */
function xts(length: usize, decrypting: bool): void {
  let low = load<u64>(IV);
  let high = load<u64>(IV, 8);
  for (let at: usize = 0; at < length; at += 16) {
    const tweak = i64x2(low, high);
    v128.store(at, swap(v128.xor(v128.load(at, INPUT), tweak)), WORK);
    v128.store(at, tweak, INPUT);
    const carry = (<i64>high >> 63) & 0x87;
    high = (high << 1) | (low >> 63);
    low = (low << 1) ^ carry;
  }
  store<u64>(IV, low);
  store<u64>(IV, high, 8);
  runCipher(length, decrypting);
  finishWithXor(INPUT, length);
}

export function runEcbEncrypt(length: usize): void {
  ecb(length, false);
}

export function runEcbDecrypt(length: usize): void {
  ecb(length, true);
}

export function runCbcEncrypt(length: usize): void {
  chain(length, Feedback.Cbc);
}

export function runCbcDecrypt(length: usize): void {
  undoChain(INPUT, IV, length, true);
}

export function runCfbEncrypt(length: usize): void {
  chain(length, Feedback.Cfb);
}

export function runCfbDecrypt(length: usize): void {
  undoChain(IV, INPUT, length, false);
}

export function runOfb(length: usize): void {
  chain(length, Feedback.Ofb);
}

/** Counts in the last four bytes only, as the contract of a whole cipher allows. */
export function runCtr(length: usize): void {
  const front = swap(v128.load(IV));
  const step = BLOCK === 8 ? i32x4(0, 2, 0, 2) : i32x4(0, 0, 0, 1);
  let counters =
    BLOCK === 8 ? i32x4.add(swap32(v128.load64_splat(IV)), i32x4(0, 0, 0, 1)) : swap32(v128.load(INPUT - 16));
  for (let at: usize = 0; at < length; at += 16) {
    if (BLOCK === 32) {
      v128.store(at, front, WORK);
      at += 16;
    }
    v128.store(at, WORD === 4 ? counters : swap(swap32(counters)), WORK);
    counters = i32x4.add(counters, step);
  }
  store<u32>(INPUT - 4, bswap<u32>(bswap<u32>(load<u32>(INPUT - 4)) + <u32>(length / BLOCK)));
  runCipher(length, false);
  finishWithXor(INPUT, length);
}

export function runXtsEncrypt(length: usize): void {
  if (BLOCK === 16) xts(length, false);
}

export function runXtsDecrypt(length: usize): void {
  if (BLOCK === 16) xts(length, true);
}
