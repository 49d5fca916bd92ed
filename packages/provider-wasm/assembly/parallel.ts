// The directions of the modes in which blocks do not wait for each other.
import { BATCH, BLOCK, runBatch, runBlock, SHORTEST_BATCH, WORD } from './kernel';
import { CHUNK, INPUT, WORK } from './layout';
import { copyBlockSwapped, copySwapped, swap, swap32 } from './order';

export const IV = INPUT - BLOCK;

export function whole(length: usize): usize {
  return (length + BLOCK - 1) & -BLOCK;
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

/** Keeps to words, as vector code costs more than it saves on a single block. */
export function oneBlock(from: usize, decrypting: bool): void {
  copyBlockSwapped(WORK, from);
  runBlock(WORK, decrypting);
  copyBlockSwapped(WORK, WORK);
}

export function ecb(length: usize, decrypting: bool): void {
  if (length === BLOCK) {
    oneBlock(INPUT, decrypting);
    return;
  }
  copySwapped(WORK, INPUT, length);
  runCipher(length, decrypting);
  copySwapped(WORK, WORK, length);
}

/** CBC runs each block and adds the one before it. CFB runs the one before and adds the block. */
export function undoChain(source: usize, other: usize, length: usize, decrypting: bool): void {
  if (length === BLOCK) {
    oneBlock(source, decrypting);
    for (let at: usize = 0; at < BLOCK; at += 4) store<u32>(at, load<u32>(at, WORK) ^ load<u32>(other + at), WORK);
  } else {
    copySwapped(WORK, source, length);
    runCipher(length, decrypting);
    finishWithXor(other, length);
  }
  for (let at: usize = 0; at < BLOCK; at += 8) store<u64>(at, load<u64>(length + at, IV), IV);
}

/** Replaces the input with the tweaks, once it is masked with them. */
export function xts(length: usize, decrypting: bool): void {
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

/** Counts in the last four bytes only, as the contract of a whole cipher allows. */
export function runCtr(bytes: usize): void {
  const length = whole(bytes);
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

/** Each byte takes a block: the ciphertext before it. Plaintext collects over the ciphertext that is used up. */
export function undoCfb8(length: usize): void {
  for (let from: usize = 0; from < length; from += CHUNK / BLOCK) {
    const count = min<usize>(CHUNK / BLOCK, length - from);
    for (let at: usize = 0; at < count; at++) copySwapped(WORK + BLOCK * at, IV + from + at, BLOCK);
    runCipher(BLOCK * count, false);
    for (let at: usize = 0; at < count; at++) {
      store<u8>(from + at, load<u8>(from + at, INPUT) ^ load<u8>(BLOCK * at, WORK + WORD - 1), IV);
    }
  }
  memory.copy(WORK, IV, length);
  memory.copy(IV, IV + length, BLOCK);
}
