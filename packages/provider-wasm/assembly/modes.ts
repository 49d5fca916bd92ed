// The entry points of every module. Each takes up to a chunk at INPUT, and leaves its result at WORK.
import { BLOCK } from './kernel';
import { INPUT, WORK } from './layout';
import { ecb, IV, oneBlock, undoCfb8, undoChain, whole, xts } from './parallel';
import { cfb8, chain, Feedback } from './serial';

export { runAad, runClear, runOpen, runPrepareHash, runSeal, runStartGcm, runTag, STATE_BYTES } from './gcm';
export { CHUNK, END, INPUT, KEYS, STATE, TABLES, WORK } from './layout';
export { runCtr } from './parallel';

/** A short way for the modes that are composed a block at a time. It works in place at WORK. */
export function runOneBlock(decrypting: bool): void {
  oneBlock(WORK, decrypting);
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
  chain(whole(length), Feedback.Cfb);
}

export function runCfbDecrypt(length: usize): void {
  undoChain(IV, INPUT, whole(length), false);
}

export function runCfb8Encrypt(length: usize): void {
  cfb8(length);
}

export function runCfb8Decrypt(length: usize): void {
  undoCfb8(length);
}

export function runOfb(length: usize): void {
  chain(whole(length), Feedback.Ofb);
}

export function runXtsEncrypt(length: usize): void {
  if (BLOCK === 16) xts(length, false);
}

export function runXtsDecrypt(length: usize): void {
  if (BLOCK === 16) xts(length, true);
}
