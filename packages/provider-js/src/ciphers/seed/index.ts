// SEED (RFC 4269), a Korean standard. Strong.
import type { BlockDefinition } from '@cipherloom/core';
import { SEED } from '@cipherloom/core/ciphers';
import { bothDirections, defineCipher } from '../../define.ts';
import { lookUp } from '../../support/lookup.ts';
import { readBig, writeBig } from '../../support/words.ts';
import { ROUNDS, seedSchedule } from './schedule.ts';
import { seedTable } from './tables.ts';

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
  ...SEED,
  technique: 'tables',
  expandKey: (key) => bothDirections(seedSchedule(key)),
  encrypt: (keys, input, output) => transform(keys.forward, input, output),
  decrypt: (keys, input, output) => transform(keys.backward, input, output),
});
