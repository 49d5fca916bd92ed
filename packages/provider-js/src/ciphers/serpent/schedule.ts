import { readLittle, rotateLeft } from '../../support/words.ts';
import { BOXES } from './boxes.ts';

const GOLDEN_RATIO = 0x9e3779b9;

/** 33 round keys of four words. */
export function serpentSchedule(key: Uint8Array): Int32Array {
  // The last eight words of the recurrence, in a ring. A short key is padded with a single set bit.
  const recent = new Int32Array(8);
  for (let at = 0; at < key.length; at += 4) recent[at >> 2] = readLittle(key, at);
  if (key.length < 32) recent[key.length >> 2] = 1;

  const keys = new Int32Array(4 * 33);
  for (let k = 0; k < keys.length; k++) {
    const sum = recent[k & 7] ^ recent[(k + 3) & 7] ^ recent[(k + 5) & 7] ^ recent[(k + 7) & 7];
    recent[k & 7] = rotateLeft(sum ^ GOLDEN_RATIO ^ k, 11);
    keys[k] = recent[k & 7];
  }
  for (let k = 0; k < keys.length; k += 4) {
    BOXES[(3 - (k >> 2)) & 7](recent, keys[k], keys[k + 1], keys[k + 2], keys[k + 3]);
    for (let word = 0; word < 4; word++) keys[k + word] = recent[word];
  }
  recent.fill(0);
  return keys;
}
