// Twofish (Schneier, Kelsey, Whiting, Wagner, Hall and Ferguson, 1998). Strong.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher } from '../../define.ts';
import { readLittle, rotateLeft, rotateRight, writeLittle } from '../../support/words.ts';
import { SUBKEYS, twofishSchedule } from './schedule.ts';

const FIRST_ROUND = SUBKEYS + 8;
const END = SUBKEYS + 40;

const g = (boxes: Int32Array, x: number): number =>
  boxes[x & 255] ^ boxes[768 + (x >>> 24)] ^ (boxes[256 + ((x >>> 8) & 255)] ^ boxes[512 + ((x >>> 16) & 255)]);

/** g of the word rotated left by eight bits. */
const rotatedG = (boxes: Int32Array, x: number): number =>
  boxes[x >>> 24] ^ boxes[256 + (x & 255)] ^ (boxes[512 + ((x >>> 8) & 255)] ^ boxes[768 + ((x >>> 16) & 255)]);

function encrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 16) {
    let a = readLittle(input, at) ^ keys[SUBKEYS];
    let b = readLittle(input, at + 4) ^ keys[SUBKEYS + 1];
    let c = readLittle(input, at + 8) ^ keys[SUBKEYS + 2];
    let d = readLittle(input, at + 12) ^ keys[SUBKEYS + 3];
    for (let k = FIRST_ROUND; k < END; k += 2) {
      const y = rotatedG(keys, b);
      const x = (g(keys, a) + y) | 0;
      const nextA = rotateRight(c ^ (x + keys[k]), 1);
      const nextB = rotateLeft(d, 1) ^ (x + (y + keys[k + 1]));
      c = a;
      d = b;
      a = nextA;
      b = nextB;
    }
    writeLittle(output, at, c ^ keys[SUBKEYS + 4]);
    writeLittle(output, at + 4, d ^ keys[SUBKEYS + 5]);
    writeLittle(output, at + 8, a ^ keys[SUBKEYS + 6]);
    writeLittle(output, at + 12, b ^ keys[SUBKEYS + 7]);
  }
}

function decrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 16) {
    let a = readLittle(input, at) ^ keys[SUBKEYS + 4];
    let b = readLittle(input, at + 4) ^ keys[SUBKEYS + 5];
    let c = readLittle(input, at + 8) ^ keys[SUBKEYS + 6];
    let d = readLittle(input, at + 12) ^ keys[SUBKEYS + 7];
    for (let k = END - 2; k >= FIRST_ROUND; k -= 2) {
      const y = rotatedG(keys, b);
      const x = (g(keys, a) + y) | 0;
      const nextA = rotateLeft(c, 1) ^ (x + keys[k]);
      const nextB = rotateRight(d ^ (x + (y + keys[k + 1])), 1);
      c = a;
      d = b;
      a = nextA;
      b = nextB;
    }
    writeLittle(output, at, c ^ keys[SUBKEYS]);
    writeLittle(output, at + 4, d ^ keys[SUBKEYS + 1]);
    writeLittle(output, at + 8, a ^ keys[SUBKEYS + 2]);
    writeLittle(output, at + 12, b ^ keys[SUBKEYS + 3]);
  }
}

export const twofish: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'Twofish',
  blockSize: 16,
  keySizes: [16, 24, 32],
  defaultRounds: 16,
  strength: 'strong',
  technique: 'tables',
  expandKey: twofishSchedule,
  encrypt,
  decrypt,
});
