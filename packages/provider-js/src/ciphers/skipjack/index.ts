// Skipjack (NSA, 1998), in the byte order of the specification's own example. Weak: 64-bit blocks and an 80-bit key.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher } from '../../define.ts';
import { joinHalves } from '../../support/halves.ts';
import { readBig, writeBig } from '../../support/words.ts';
import { fTable } from './tables.ts';

const ROUNDS = 32;

function expandKey(key: Uint8Array): Uint8Array {
  const keys = new Uint8Array(4 * ROUNDS);
  for (let k = 0; k < keys.length; k++) keys[k] = key[k % key.length];
  return keys;
}

function permute(f: Uint8Array, keys: Uint8Array, k: number, half: number): number {
  let low = half & 255;
  let high = (half >>> 8) ^ f[low ^ keys[k]];
  low ^= f[high ^ keys[k + 1]];
  high ^= f[low ^ keys[k + 2]];
  return (high << 8) | (low ^ f[high ^ keys[k + 3]]);
}

function unpermute(f: Uint8Array, keys: Uint8Array, k: number, half: number): number {
  let high = half >>> 8;
  let low = (half & 255) ^ f[high ^ keys[k + 3]];
  high ^= f[low ^ keys[k + 2]];
  low ^= f[high ^ keys[k + 1]];
  return ((high ^ f[low ^ keys[k]]) << 8) | low;
}

/** Eight rounds of rule A alternate with eight of rule B. */
const followsRuleB = (round: number): boolean => (round & 8) !== 0;

function encrypt(keys: Uint8Array, input: Uint8Array, output: Uint8Array): void {
  const f = fTable();
  for (let at = 0; at < input.length; at += 8) {
    const left = readBig(input, at);
    const right = readBig(input, at + 4);
    let a = left >>> 16;
    let b = left & 0xffff;
    let c = right >>> 16;
    let d = right & 0xffff;
    for (let round = 0; round < ROUNDS; round++) {
      const permuted = permute(f, keys, 4 * round, a);
      const last = d;
      d = c;
      if (followsRuleB(round)) {
        c = b ^ a ^ (round + 1);
        a = last;
      } else {
        c = b;
        a = last ^ permuted ^ (round + 1);
      }
      b = permuted;
    }
    writeBig(output, at, joinHalves(a, b));
    writeBig(output, at + 4, joinHalves(c, d));
  }
}

function decrypt(keys: Uint8Array, input: Uint8Array, output: Uint8Array): void {
  const f = fTable();
  for (let at = 0; at < input.length; at += 8) {
    const left = readBig(input, at);
    const right = readBig(input, at + 4);
    let a = left >>> 16;
    let b = left & 0xffff;
    let c = right >>> 16;
    let d = right & 0xffff;
    for (let round = ROUNDS - 1; round >= 0; round--) {
      const restored = unpermute(f, keys, 4 * round, b);
      const last = d;
      if (followsRuleB(round)) {
        d = a;
        b = c ^ restored ^ (round + 1);
      } else {
        d = a ^ b ^ (round + 1);
        b = c;
      }
      c = last;
      a = restored;
    }
    writeBig(output, at, joinHalves(a, b));
    writeBig(output, at + 4, joinHalves(c, d));
  }
}

export const skipjack: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'Skipjack',
  blockSize: 8,
  keySizes: [10],
  defaultRounds: ROUNDS,
  strength: 'weak',
  technique: 'tables',
  expandKey,
  encrypt,
  decrypt,
});
