// Noekeon in direct-key mode (Daemen, Peeters, Van Assche and Rijmen, 2000). Weak: this mode falls to related keys.
import type { BlockDefinition } from '@cipherloom/core';
import { bothDirections, defineCipher } from '../../define.ts';
import { readBig, rotateLeft, rotateRight, writeBig } from '../../support/words.ts';
import { noekeonSchedule, ROUNDS, spread } from './schedule.ts';

function transform(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 16) {
    let a = readBig(input, at);
    let b = readBig(input, at + 4);
    let c = readBig(input, at + 8);
    let d = readBig(input, at + 12);
    for (let k = 0; ; k += 4) {
      const even = spread(a ^ c);
      const odd = spread(b ^ d);
      a ^= odd ^ keys[k];
      b ^= even ^ keys[k + 1];
      c ^= odd ^ keys[k + 2];
      d ^= even ^ keys[k + 3];
      if (k === 4 * ROUNDS) break;

      // Gamma, between the rotations of Pi1 and Pi2.
      c = rotateLeft(c, 5);
      const first = rotateLeft(d, 2);
      b = rotateLeft(b, 1) ^ ~(first | c);
      d = a ^ (c & b);
      c ^= first ^ b ^ d;
      b ^= ~(d | c);
      a = first ^ (c & b);
      b = rotateRight(b, 1);
      c = rotateRight(c, 5);
      d = rotateRight(d, 2);
    }
    writeBig(output, at, a);
    writeBig(output, at + 4, b);
    writeBig(output, at + 8, c);
    writeBig(output, at + 12, d);
  }
}

export const noekeon: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'Noekeon',
  blockSize: 16,
  keySizes: [16],
  defaultRounds: ROUNDS,
  strength: 'weak',
  technique: 'table-free',
  expandKey: (key) => bothDirections(noekeonSchedule(key)),
  encrypt: (keys, input, output) => transform(keys.forward, input, output),
  decrypt: (keys, input, output) => transform(keys.backward, input, output),
});
