// CAST5, or CAST-128 (RFC 2144). Keys of up to 10 bytes get 12 rounds. Weak: its blocks are 64 bits.
import type { BlockDefinition } from '@cipherloom/core';
import { CAST5 } from '@cipherloom/core/ciphers';
import { defineCipher } from '../../define.ts';
import { readBig, rotateLeft, writeBig } from '../../support/words.ts';
import { cast5Schedule, ROUND_COUNT } from './schedule.ts';
import { cast5Tables } from './tables.ts';

/** The three kinds of round take turns. */
function mix(boxes: Int32Array, keys: Int32Array, round: number, half: number): number {
  const kind = round % 3;
  const key = keys[round];
  const x = rotateLeft((kind === 0 ? key + half : kind === 1 ? key ^ half : key - half) | 0, keys[16 + round]);
  const a = boxes[x >>> 24];
  const b = boxes[256 + ((x >>> 16) & 255)];
  const c = boxes[512 + ((x >>> 8) & 255)];
  const d = boxes[768 + (x & 255)];
  if (kind === 0) return ((a ^ b) - c + d) | 0;
  return kind === 1 ? (a - b + c) ^ d : (((a + b) ^ c) - d) | 0;
}

function run(keys: Int32Array, first: number, step: number, input: Uint8Array, output: Uint8Array): void {
  const boxes = cast5Tables();
  const end = first + step * keys[ROUND_COUNT];
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at);
    let right = readBig(input, at + 4);
    for (let round = first; round !== end; round += 2 * step) {
      left ^= mix(boxes, keys, round, right);
      right ^= mix(boxes, keys, round + step, left);
    }
    writeBig(output, at, right);
    writeBig(output, at + 4, left);
  }
}

export const cast5: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...CAST5,
  technique: 'tables',
  expandKey: cast5Schedule,
  encrypt: (keys, input, output) => run(keys, 0, 1, input, output),
  decrypt: (keys, input, output) => run(keys, keys[ROUND_COUNT] - 1, -1, input, output),
});
