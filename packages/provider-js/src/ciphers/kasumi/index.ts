// KASUMI (3GPP TS 35.202). Broken: a related-key attack finds the whole key on one PC, and its blocks are 64 bits.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher } from '../../define.ts';
import { joinHalves, rotateHalf } from '../../support/halves.ts';
import { readBig, writeBig } from '../../support/words.ts';
import { kasumiSchedule, ROUNDS } from './schedule.ts';
import { type Boxes, kasumiBoxes } from './tables.ts';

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
  technique: 'tables',
  expandKey: kasumiSchedule,
  encrypt,
  decrypt,
});
