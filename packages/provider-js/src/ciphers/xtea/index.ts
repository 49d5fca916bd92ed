// XTEA (Needham and Wheeler, 1997), with big-endian words. Weak: its blocks are 64 bits.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher } from '../../define.ts';
import { readBig, writeBig } from '../../support/words.ts';
import { CYCLES, xteaSchedule } from './schedule.ts';

const mix = (word: number): number => (((word << 4) ^ (word >>> 5)) + word) | 0;

function encrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at);
    let right = readBig(input, at + 4);
    for (let k = 0; k < 2 * CYCLES; k += 2) {
      left = (left + (mix(right) ^ keys[k])) | 0;
      right = (right + (mix(left) ^ keys[k + 1])) | 0;
    }
    writeBig(output, at, left);
    writeBig(output, at + 4, right);
  }
}

function decrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at);
    let right = readBig(input, at + 4);
    for (let k = 2 * CYCLES - 2; k >= 0; k -= 2) {
      right = (right - (mix(left) ^ keys[k + 1])) | 0;
      left = (left - (mix(right) ^ keys[k])) | 0;
    }
    writeBig(output, at, left);
    writeBig(output, at + 4, right);
  }
}

export const xtea: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'XTEA',
  blockSize: 8,
  keySizes: [16],
  defaultRounds: CYCLES,
  strength: 'weak',
  technique: 'table-free',
  expandKey: xteaSchedule,
  encrypt,
  decrypt,
});
