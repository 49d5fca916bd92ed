// SEED (RFC 4269), a Korean standard. Strong.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher } from '../define.ts';
import { lookUp } from '../lookup.ts';
import { seedTable } from '../tables/seed.ts';
import { readBig, rotateLeft, writeBig } from '../words.ts';

const ROUNDS = 16;
const GOLDEN_RATIO = 0x9e3779b9;

type Keys = { readonly forward: Int32Array; readonly backward: Int32Array };

function expandKey(key: Uint8Array): Keys {
  const table = seedTable();
  const forward = new Int32Array(2 * ROUNDS);
  let [a, b, c, d] = [0, 4, 8, 12].map((at) => readBig(key, at));
  for (let round = 0; round < ROUNDS; round++) {
    const constant = rotateLeft(GOLDEN_RATIO, round);
    forward[2 * round] = lookUp(table, (a + c - constant) | 0);
    forward[2 * round + 1] = lookUp(table, (b - d + constant) | 0);
    if (round % 2 === 0) [a, b] = [(a >>> 8) | (b << 24), (b >>> 8) | (a << 24)];
    else [c, d] = [(c << 8) | (d >>> 24), (d << 8) | (c >>> 24)];
  }
  return { forward, backward: forward.map((_, k) => forward[k ^ (2 * ROUNDS - 2)]) };
}

function transform(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  const table = seedTable();
  for (let at = 0; at < input.length; at += 16) {
    let a = readBig(input, at);
    let b = readBig(input, at + 4);
    let c = readBig(input, at + 8);
    let d = readBig(input, at + 12);
    for (let k = 0; k < 2 * ROUNDS; k += 2) {
      const keyed = c ^ keys[k];
      const first = lookUp(table, keyed ^ d ^ keys[k + 1]);
      const second = lookUp(table, (first + keyed) | 0);
      const third = lookUp(table, (second + first) | 0);
      const high = a ^ (third + second);
      const low = b ^ third;
      a = c;
      b = d;
      c = high;
      d = low;
    }
    writeBig(output, at, c);
    writeBig(output, at + 4, d);
    writeBig(output, at + 8, a);
    writeBig(output, at + 12, b);
  }
}

export const seed: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'SEED',
  blockSize: 16,
  keySizes: [16],
  defaultRounds: ROUNDS,
  strength: 'strong',
  expandKey,
  encrypt: (keys, input, output) => transform(keys.forward, input, output),
  decrypt: (keys, input, output) => transform(keys.backward, input, output),
});
