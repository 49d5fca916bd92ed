// SAFER+ (Massey, Khachatrian and Kuregian, 1998). Weak: the schedules of its 24- and 32-byte keys have known flaws.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher, exactly } from '../define.ts';
import { registerByte, withParity } from '../families/safer-register.ts';
import { saferBoxes } from '../tables/safer.ts';

/** `state` and `spare` hold the block in turn. They are part of the schedule so that they are wiped with it. */
type Keys = { readonly keys: Uint8Array; readonly state: Uint8Array; readonly spare: Uint8Array };

function expandKey(key: Uint8Array): Keys {
  const { exp } = saferBoxes();
  const register = withParity(key);
  const keys = new Uint8Array(16 * (key.length + 1));
  for (let index = 0; index <= key.length; index++) {
    for (let at = 0; at < 16; at++) {
      const power = exp[(17 * index + at + 18) & 255];
      const bias = index === 0 ? 0 : index <= 16 ? exp[power] : power;
      keys[16 * index + at] = registerByte(register, index + at, index) + bias;
    }
  }
  register.fill(0);
  return { keys, state: new Uint8Array(16), spare: new Uint8Array(16) };
}

/** The pseudo-Hadamard transform of one pair. */
function mixPair(to: Uint8Array, at: number, x: number, y: number): void {
  to[at] = 2 * x + y;
  to[at + 1] = x + y;
}

function unmixPair(to: Uint8Array, xAt: number, yAt: number, first: number, second: number): void {
  to[xAt] = first - second;
  to[yAt] = 2 * second - first;
}

/** The Armenian shuffle, then the transform of each pair. */
function mix(from: Uint8Array, to: Uint8Array): void {
  mixPair(to, 0, from[8], from[11]);
  mixPair(to, 2, from[12], from[15]);
  mixPair(to, 4, from[2], from[1]);
  mixPair(to, 6, from[6], from[5]);
  mixPair(to, 8, from[10], from[9]);
  mixPair(to, 10, from[14], from[13]);
  mixPair(to, 12, from[0], from[7]);
  mixPair(to, 14, from[4], from[3]);
}

function unmix(from: Uint8Array, to: Uint8Array): void {
  unmixPair(to, 8, 11, from[0], from[1]);
  unmixPair(to, 12, 15, from[2], from[3]);
  unmixPair(to, 2, 1, from[4], from[5]);
  unmixPair(to, 6, 5, from[6], from[7]);
  unmixPair(to, 10, 9, from[8], from[9]);
  unmixPair(to, 14, 13, from[10], from[11]);
  unmixPair(to, 0, 7, from[12], from[13]);
  unmixPair(to, 4, 3, from[14], from[15]);
}

function encrypt({ keys, state, spare }: Keys, input: Uint8Array, output: Uint8Array): void {
  const { exp, log } = saferBoxes();
  const last = keys.length - 16;
  for (let at = 0; at < input.length; at += 16) {
    for (let i = 0; i < 16; i++) state[i] = input[at + i];
    for (let round = 0; round < last; round += 32) {
      for (let i = 0, k = round; i < 16; i += 4, k += 4) {
        const a = exp[state[i] ^ keys[k]] + keys[k + 16];
        const b = log[(state[i + 1] + keys[k + 1]) & 255] ^ keys[k + 17];
        const c = log[(state[i + 2] + keys[k + 2]) & 255] ^ keys[k + 18];
        const d = exp[state[i + 3] ^ keys[k + 3]] + keys[k + 19];
        mixPair(spare, i, a, b);
        mixPair(spare, i + 2, c, d);
      }
      mix(spare, state);
      mix(state, spare);
      mix(spare, state);
    }
    for (let i = 0; i < 16; i += 4) {
      output[at + i] = state[i] ^ keys[last + i];
      output[at + i + 1] = state[i + 1] + keys[last + i + 1];
      output[at + i + 2] = state[i + 2] + keys[last + i + 2];
      output[at + i + 3] = state[i + 3] ^ keys[last + i + 3];
    }
  }
}

function decrypt({ keys, state, spare }: Keys, input: Uint8Array, output: Uint8Array): void {
  const { exp, log } = saferBoxes();
  const last = keys.length - 16;
  for (let at = 0; at < input.length; at += 16) {
    for (let i = 0; i < 16; i += 4) {
      state[i] = input[at + i] ^ keys[last + i];
      state[i + 1] = input[at + i + 1] - keys[last + i + 1];
      state[i + 2] = input[at + i + 2] - keys[last + i + 2];
      state[i + 3] = input[at + i + 3] ^ keys[last + i + 3];
    }
    for (let round = last - 32; round >= 0; round -= 32) {
      unmix(state, spare);
      unmix(spare, state);
      unmix(state, spare);
      for (let i = 0, k = round; i < 16; i += 4, k += 4) {
        const a = spare[i] - spare[i + 1];
        const b = spare[i + 1] - a;
        const c = spare[i + 2] - spare[i + 3];
        const d = spare[i + 3] - c;
        state[i] = log[(a - keys[k + 16]) & 255] ^ keys[k];
        state[i + 1] = exp[(b ^ keys[k + 17]) & 255] - keys[k + 1];
        state[i + 2] = exp[(c ^ keys[k + 18]) & 255] - keys[k + 2];
        state[i + 3] = log[(d - keys[k + 19]) & 255] ^ keys[k + 3];
      }
    }
    for (let i = 0; i < 16; i++) output[at + i] = state[i];
  }
}

export const saferp: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'SAFERP',
  blockSize: 16,
  keySizes: [16, 24, 32],
  defaultRounds: 8,
  strength: 'weak',
  allowedRounds: /* @__PURE__ */ exactly((keySize) => keySize / 2),
  expandKey,
  encrypt,
  decrypt,
});
