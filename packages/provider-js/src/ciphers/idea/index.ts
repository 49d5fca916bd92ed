// IDEA (Lai and Massey, 1991). Weak: its blocks are 64 bits.
import type { BlockDefinition } from '@cipherloom/core';
import { IDEA } from '@cipherloom/core/ciphers';
import { defineCipher } from '../../define.ts';
import { writeBig } from '../../support/words.ts';
import { ideaSchedule, multiply, SUBKEYS } from './schedule.ts';

function run(keys: Uint16Array, first: number, input: Uint8Array, output: Uint8Array): void {
  const last = first + 48;
  for (let at = 0; at < input.length; at += 8) {
    let a = (input[at] << 8) | input[at + 1];
    let b = (input[at + 2] << 8) | input[at + 3];
    let c = (input[at + 4] << 8) | input[at + 5];
    let d = (input[at + 6] << 8) | input[at + 7];
    for (let k = first; k < last; k += 6) {
      a = multiply(a, keys[k]);
      const second = (b + keys[k + 1]) & 0xffff;
      const third = (c + keys[k + 2]) & 0xffff;
      d = multiply(d, keys[k + 3]);
      const x = multiply(a ^ third, keys[k + 4]);
      const y = multiply((x + (second ^ d)) & 0xffff, keys[k + 5]);
      const z = (x + y) & 0xffff;
      a ^= y;
      b = third ^ y;
      c = second ^ z;
      d ^= z;
    }
    writeBig(output, at, (multiply(a, keys[last]) << 16) | ((c + keys[last + 1]) & 0xffff));
    writeBig(output, at + 4, ((b + keys[last + 2]) << 16) | multiply(d, keys[last + 3]));
  }
}

export const idea: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...IDEA,
  technique: 'table-free',
  expandKey: ideaSchedule,
  encrypt: (keys, input, output) => run(keys, 0, input, output),
  decrypt: (keys, input, output) => run(keys, SUBKEYS, input, output),
});
