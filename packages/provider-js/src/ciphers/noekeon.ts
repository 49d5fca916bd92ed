// Noekeon in direct-key mode (Daemen, Peeters, Van Assche and Rijmen, 2000). Weak: this mode falls to related keys.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher } from '../define.ts';
import { readBig, rotateLeft, rotateRight, writeBig } from '../words.ts';

const ROUNDS = 16;

type Keys = { readonly forward: Int32Array; readonly backward: Int32Array };

const spread = (word: number): number => word ^ rotateLeft(word, 8) ^ rotateRight(word, 8);

/** Theta is linear, so the key and each round constant move behind it. One loop then serves both directions. */
function expandKey(key: Uint8Array): Keys {
  const [a, b, c, d] = [0, 4, 8, 12].map((at) => readBig(key, at));
  const forward = new Int32Array(4 * (ROUNDS + 1));
  const backward = new Int32Array(forward.length);
  for (let round = 0, constant = 0x80; round <= ROUNDS; round++) {
    const k = 4 * round;
    forward[k] = a ^ spread(b ^ d) ^ constant;
    forward[k + 1] = b ^ spread(constant);
    forward[k + 2] = c ^ spread(b ^ d);
    forward[k + 3] = d ^ spread(constant);
    const mirror = 4 * ROUNDS - k;
    backward[mirror] = a ^ constant;
    backward[mirror + 1] = b ^ spread(a ^ c);
    backward[mirror + 2] = c;
    backward[mirror + 3] = d ^ spread(a ^ c);
    constant = (constant << 1) ^ (constant & 0x80 ? 0x11b : 0);
  }
  return { forward, backward };
}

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
  expandKey,
  encrypt: (keys, input, output) => transform(keys.forward, input, output),
  decrypt: (keys, input, output) => transform(keys.backward, input, output),
});
