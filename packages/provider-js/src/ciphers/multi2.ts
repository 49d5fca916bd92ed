// MULTI2 (Hitachi, 1988; ARIB STD-B25). A key is the 32-byte system key, then the 8-byte data key.
// Broken: with the system key known, as it is in broadcasting, the data key can be searched.
import type { BlockDefinition, EngineOptions } from '@cipherloom/core';
import { defineCipher } from '../define.ts';
import { readBig, rotateLeft, writeBig } from '../support/words.ts';

/** A round is one of four steps in turn. They use the first four work keys, then the other four. */
type Keys = { readonly work: Int32Array; readonly rounds: number };

function pi2(right: number, key: number): number {
  const sum = (right + key) | 0;
  const mixed = (rotateLeft(sum, 1) + sum - 1) | 0;
  return rotateLeft(mixed, 4) ^ mixed;
}

function pi4(half: number, key: number): number {
  const sum = (half + key) | 0;
  return (rotateLeft(sum, 2) + sum + 1) | 0;
}

function pi3(left: number, firstKey: number, secondKey: number): number {
  const mixed = pi4(left, firstKey);
  const sum = ((rotateLeft(mixed, 8) ^ mixed) + secondKey) | 0;
  const difference = (rotateLeft(sum, 1) - sum) | 0;
  return rotateLeft(difference, 16) ^ (difference | left);
}

/** The work keys are the halves that the data key passes through when encrypted under the system key. */
function expandKey(key: Uint8Array, { rounds }: EngineOptions): Keys {
  const work = new Int32Array(8);
  let left = readBig(key, 32);
  let right = readBig(key, 36) ^ left;
  for (let k = 0; k < 8; k += 4) {
    work[k] = left ^ pi2(right, readBig(key, 4 * k));
    work[k + 1] = right ^ pi3(work[k], readBig(key, 4 * k + 4), readBig(key, 4 * k + 8));
    left = work[k] ^ pi4(work[k + 1], readBig(key, 4 * k + 12));
    right = work[k + 1] ^ left;
    work[k + 2] = left;
    work[k + 3] = right;
  }
  return { work, rounds };
}

function encrypt({ work, rounds }: Keys, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at);
    let right = readBig(input, at + 4);
    for (let round = 0; round < rounds; round += 4) {
      const k = round & 4;
      right ^= left;
      if (round + 1 < rounds) left ^= pi2(right, work[k]);
      if (round + 2 < rounds) right ^= pi3(left, work[k + 1], work[k + 2]);
      if (round + 3 < rounds) left ^= pi4(right, work[k + 3]);
    }
    writeBig(output, at, left);
    writeBig(output, at + 4, right);
  }
}

function decrypt({ work, rounds }: Keys, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at);
    let right = readBig(input, at + 4);
    for (let round = (rounds - 1) & ~3; round >= 0; round -= 4) {
      const k = round & 4;
      if (round + 3 < rounds) left ^= pi4(right, work[k + 3]);
      if (round + 2 < rounds) right ^= pi3(left, work[k + 1], work[k + 2]);
      if (round + 1 < rounds) left ^= pi2(right, work[k]);
      right ^= left;
    }
    writeBig(output, at, left);
    writeBig(output, at + 4, right);
  }
}

export const multi2: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'MULTI2',
  blockSize: 8,
  keySizes: [40],
  defaultRounds: 128,
  strength: 'broken',
  technique: 'table-free',
  // The design has no upper bound. This one keeps a mistyped count from stalling the process.
  allowedRounds: () => [1, 1024],
  expandKey,
  encrypt,
  decrypt,
});
