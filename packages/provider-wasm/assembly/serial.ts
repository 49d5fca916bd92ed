// The directions of the modes in which each block needs the one before.
import { BLOCK, runBlock, WORD } from './kernel';
import { INPUT, MAX_BLOCK, WORK } from './layout';
import { copyBlockSwapped, copySwapped } from './order';
import { IV } from './parallel';

/** Reads as two words, as they were stored. */
function loadRecent(at: usize): u64 {
  return <u64>load<u32>(at) | ((<u64>load<u32>(at, 4)) << 32);
}

export enum Feedback {
  Cbc,
  Cfb,
  Ofb,
}

export function chain(length: usize, feedback: Feedback): void {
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

export function cfb8(length: usize): void {
  for (let at: usize = 0; at < length; at++) {
    copyBlockSwapped(WORK, IV + at);
    runBlock(WORK, false);
    store<u8>(at, load<u8>(at, INPUT) ^ load<u8>(WORK + WORD - 1), INPUT);
  }
  memory.copy(WORK, INPUT, length);
  memory.copy(IV, IV + length, BLOCK);
}
