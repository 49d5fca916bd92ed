// Serpent (Anderson, Biham and Knudsen, 1998), in the byte order of NESSIE, CryptX and mcrypt. Strong.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher } from '../../define.ts';
import { readLittle, rotateLeft, rotateRight, writeLittle } from '../../support/words.ts';
import { BOXES } from './boxes.ts';
import { INVERSE_BOXES } from './inverse-boxes.ts';
import { serpentSchedule } from './schedule.ts';

const ROUNDS = 32;

/** Where an S-box leaves its four words. Wiped after each block. */
const state = /* @__PURE__ */ new Int32Array(4);

function encrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 16) {
    let a = readLittle(input, at);
    let b = readLittle(input, at + 4);
    let c = readLittle(input, at + 8);
    let d = readLittle(input, at + 12);
    for (let k = 0; ; k += 4) {
      BOXES[(k >> 2) & 7](state, a ^ keys[k], b ^ keys[k + 1], c ^ keys[k + 2], d ^ keys[k + 3]);
      if (k === 4 * (ROUNDS - 1)) break;
      a = rotateLeft(state[0], 13);
      c = rotateLeft(state[2], 3);
      b = rotateLeft(state[1] ^ a ^ c, 1);
      d = rotateLeft(state[3] ^ c ^ (a << 3), 7);
      a = rotateLeft(a ^ b ^ d, 5);
      c = rotateLeft(c ^ d ^ (b << 7), 22);
    }
    for (let word = 0; word < 4; word++) {
      writeLittle(output, at + 4 * word, state[word] ^ keys[4 * ROUNDS + word]);
      state[word] = 0;
    }
  }
}

function decrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 16) {
    for (let word = 0; word < 4; word++) state[word] = readLittle(input, at + 4 * word);
    for (let k = 4 * ROUNDS; k > 0; k -= 4) {
      let a = state[0] ^ keys[k];
      let b = state[1] ^ keys[k + 1];
      let c = state[2] ^ keys[k + 2];
      let d = state[3] ^ keys[k + 3];
      if (k < 4 * ROUNDS) {
        c = rotateRight(c, 22) ^ d ^ (b << 7);
        a = rotateRight(a, 5) ^ b ^ d;
        d = rotateRight(d, 7) ^ c ^ (a << 3);
        b = rotateRight(b, 1) ^ a ^ c;
        c = rotateRight(c, 3);
        a = rotateRight(a, 13);
      }
      INVERSE_BOXES[((k >> 2) - 1) & 7](state, a, b, c, d);
    }
    for (let word = 0; word < 4; word++) {
      writeLittle(output, at + 4 * word, state[word] ^ keys[word]);
      state[word] = 0;
    }
  }
}

export const serpent: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'Serpent',
  blockSize: 16,
  keySizes: [16, 24, 32],
  defaultRounds: ROUNDS,
  strength: 'strong',
  technique: 'table-free',
  expandKey: serpentSchedule,
  encrypt,
  decrypt,
});
