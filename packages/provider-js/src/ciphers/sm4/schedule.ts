import { readBig, rotateLeft } from '../../support/words.ts';
import { sm4Box } from './tables.ts';

/** 32 round keys, then the same in reverse. */
export function sm4Schedule(key: Uint8Array): Int32Array {
  const box = sm4Box();
  const keys = new Int32Array(64);
  let a = readBig(key, 0) ^ 0xa3b1bac6;
  let b = readBig(key, 4) ^ 0x56aa3350;
  let c = readBig(key, 8) ^ 0x677d9197;
  let d = readBig(key, 12) ^ 0xb27022dc;
  for (let round = 0; round < 32; round++) {
    let word = 0;
    for (let byte = 0; byte < 4; byte++) {
      const constant = 7 * (4 * round + byte);
      word = (word << 8) | box[(((b ^ c ^ d) >>> (24 - 8 * byte)) ^ constant) & 255];
    }
    keys[round] = a ^ word ^ rotateLeft(word, 13) ^ rotateLeft(word, 23);
    keys[63 - round] = keys[round];
    a = b;
    b = c;
    c = d;
    d = keys[round];
  }
  return keys;
}
