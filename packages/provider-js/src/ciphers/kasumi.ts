// KASUMI (3GPP TS 35.202). Broken: a related-key attack finds the whole key on one PC, and its blocks are 64 bits.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher } from '../define.ts';
import { joinHalves, rotateHalf } from '../halves.ts';
import { type Boxes, kasumiBoxes } from '../tables/kasumi.ts';
import { readBig, writeBig } from '../words.ts';

const ROUNDS = 8;
const CONSTANTS = [0x0123, 0x4567, 0x89ab, 0xcdef, 0xfedc, 0xba98, 0x7654, 0x3210];

/** Eight to a round: KL1, KL2, then KO and KI for each of the three FI. */
function expandKey(key: Uint8Array): Uint16Array {
  const plain = (index: number): number => (key[2 * (index & 7)] << 8) | key[2 * (index & 7) + 1];
  const masked = (index: number): number => plain(index) ^ CONSTANTS[index & 7];
  const keys = new Uint16Array(8 * ROUNDS);
  for (let round = 0; round < ROUNDS; round++) {
    const k = 8 * round;
    keys[k] = rotateHalf(plain(round), 1);
    keys[k + 1] = masked(round + 2);
    keys[k + 2] = rotateHalf(plain(round + 1), 5);
    keys[k + 3] = masked(round + 4);
    keys[k + 4] = rotateHalf(plain(round + 5), 8);
    keys[k + 5] = masked(round + 3);
    keys[k + 6] = rotateHalf(plain(round + 6), 13);
    keys[k + 7] = masked(round + 7);
  }
  return keys;
}

function fi({ s7, s9 }: Boxes, half: number, key: number): number {
  const nine = s9[half >>> 7] ^ (half & 127);
  const seven = s7[half & 127] ^ (nine & 127) ^ (key >>> 9);
  const low = s9[nine ^ (key & 511)] ^ seven;
  return ((s7[seven] ^ (low & 127)) << 9) | low;
}

function fo(boxes: Boxes, keys: Uint16Array, k: number, word: number): number {
  const right = word & 0xffff;
  const first = fi(boxes, (word >>> 16) ^ keys[k + 2], keys[k + 3]) ^ right;
  const second = fi(boxes, right ^ keys[k + 4], keys[k + 5]) ^ first;
  return (second << 16) | (fi(boxes, first ^ keys[k + 6], keys[k + 7]) ^ second);
}

function fl(keys: Uint16Array, k: number, word: number): number {
  const left = word >>> 16;
  const right = word ^ rotateHalf(left & keys[k], 1);
  return joinHalves(left ^ rotateHalf(right | keys[k + 1], 1), right);
}

function encrypt(keys: Uint16Array, input: Uint8Array, output: Uint8Array): void {
  const boxes = kasumiBoxes();
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at);
    let right = readBig(input, at + 4);
    for (let k = 0; k < 8 * ROUNDS; k += 16) {
      right ^= fo(boxes, keys, k, fl(keys, k, left));
      left ^= fl(keys, k + 8, fo(boxes, keys, k + 8, right));
    }
    writeBig(output, at, left);
    writeBig(output, at + 4, right);
  }
}

function decrypt(keys: Uint16Array, input: Uint8Array, output: Uint8Array): void {
  const boxes = kasumiBoxes();
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at);
    let right = readBig(input, at + 4);
    for (let k = 8 * ROUNDS - 16; k >= 0; k -= 16) {
      left ^= fl(keys, k + 8, fo(boxes, keys, k + 8, right));
      right ^= fo(boxes, keys, k, fl(keys, k, left));
    }
    writeBig(output, at, left);
    writeBig(output, at + 4, right);
  }
}

export const kasumi: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'KASUMI',
  blockSize: 8,
  keySizes: [16],
  defaultRounds: ROUNDS,
  strength: 'broken',
  expandKey,
  encrypt,
  decrypt,
});
