// What SAFER K and SK share: the rounds, and a key schedule that differs in one step.
// Sums are left to grow within a round, and cut to a byte where they index a table or are stored.
import type { BlockDefinition, Strength } from '@cipherloom/core';
import { defineCipher } from '../../define.ts';
import { registerByte, withParity } from './register.ts';
import { saferBoxes } from './tables.ts';

interface Variant {
  readonly name: string;
  readonly keySizes: readonly [8 | 16];
  readonly defaultRounds: number;
  readonly strength: Strength;
  /** SK: each round key starts one byte further into its register, so that it takes in the parity byte. */
  readonly strengthened: boolean;
}

function expandKey(key: Uint8Array, rounds: number, strengthened: boolean): Uint8Array {
  const { exp } = saferBoxes();
  const registers = [withParity(key.subarray(-8)), withParity(key.subarray(0, 8))];
  const keys = new Uint8Array(8 * (2 * rounds + 1));
  for (let index = 0; index <= 2 * rounds; index++) {
    for (let at = 0; at < 8; at++) {
      const bias = index === 0 ? 0 : exp[exp[(9 * index + at + 10) & 255]];
      keys[8 * index + at] = registerByte(registers[index & 1], strengthened ? index + at : at, index) + bias;
    }
  }
  for (const register of registers) register.fill(0);
  return keys;
}

function encrypt(keys: Uint8Array, input: Uint8Array, output: Uint8Array): void {
  const { exp, log } = saferBoxes();
  const last = keys.length - 8;
  for (let at = 0; at < input.length; at += 8) {
    let a = input[at];
    let b = input[at + 1];
    let c = input[at + 2];
    let d = input[at + 3];
    let e = input[at + 4];
    let f = input[at + 5];
    let g = input[at + 6];
    let h = input[at + 7];
    for (let k = 0; k < last; k += 16) {
      a = exp[(a ^ keys[k]) & 255] + keys[k + 8];
      b = log[(b + keys[k + 1]) & 255] ^ keys[k + 9];
      c = log[(c + keys[k + 2]) & 255] ^ keys[k + 10];
      d = exp[(d ^ keys[k + 3]) & 255] + keys[k + 11];
      e = exp[(e ^ keys[k + 4]) & 255] + keys[k + 12];
      f = log[(f + keys[k + 5]) & 255] ^ keys[k + 13];
      g = log[(g + keys[k + 6]) & 255] ^ keys[k + 14];
      h = exp[(h ^ keys[k + 7]) & 255] + keys[k + 15];
      // Three levels of the pseudo-Hadamard transform (x, y) to (2x + y, x + y), with their shuffles folded in.
      const ab = a + b;
      const cd = c + d;
      const ef = e + f;
      const gh = g + h;
      const p0 = a + ab + c + cd;
      const p1 = e + ef + g + gh;
      const p2 = ab + cd;
      const p3 = ef + gh;
      const q0 = p0 + a + ab;
      const q1 = p1 + e + ef;
      const q2 = p2 + ab;
      const q3 = p3 + ef;
      b = q0 + q1;
      a = b + q0;
      d = q2 + q3;
      c = d + q2;
      f = p0 + p1;
      e = f + p0;
      h = p2 + p3;
      g = h + p2;
    }
    output[at] = a ^ keys[last];
    output[at + 1] = b + keys[last + 1];
    output[at + 2] = c + keys[last + 2];
    output[at + 3] = d ^ keys[last + 3];
    output[at + 4] = e ^ keys[last + 4];
    output[at + 5] = f + keys[last + 5];
    output[at + 6] = g + keys[last + 6];
    output[at + 7] = h ^ keys[last + 7];
  }
}

function decrypt(keys: Uint8Array, input: Uint8Array, output: Uint8Array): void {
  const { exp, log } = saferBoxes();
  const last = keys.length - 8;
  for (let at = 0; at < input.length; at += 8) {
    let a = input[at] ^ keys[last];
    let b = input[at + 1] - keys[last + 1];
    let c = input[at + 2] - keys[last + 2];
    let d = input[at + 3] ^ keys[last + 3];
    let e = input[at + 4] ^ keys[last + 4];
    let f = input[at + 5] - keys[last + 5];
    let g = input[at + 6] - keys[last + 6];
    let h = input[at + 7] ^ keys[last + 7];
    for (let k = last - 16; k >= 0; k -= 16) {
      const q0 = a - b;
      const q2 = c - d;
      const p0 = e - f;
      const p2 = g - h;
      const q1 = b - q0;
      const q3 = d - q2;
      const p1 = f - p0;
      const p3 = h - p2;
      const ab = q2 - p2;
      const ef = q3 - p3;
      const cd = p2 - ab;
      const gh = p3 - ef;
      a = q0 - p0 - ab;
      e = q1 - p1 - ef;
      c = p0 - a - ab - cd;
      g = p1 - e - ef - gh;
      b = exp[((ab - a) ^ keys[k + 9]) & 255] - keys[k + 1];
      d = log[(cd - c - keys[k + 11]) & 255] ^ keys[k + 3];
      f = exp[((ef - e) ^ keys[k + 13]) & 255] - keys[k + 5];
      h = log[(gh - g - keys[k + 15]) & 255] ^ keys[k + 7];
      a = log[(a - keys[k + 8]) & 255] ^ keys[k];
      c = exp[(c ^ keys[k + 10]) & 255] - keys[k + 2];
      e = log[(e - keys[k + 12]) & 255] ^ keys[k + 4];
      g = exp[(g ^ keys[k + 14]) & 255] - keys[k + 6];
    }
    output[at] = a;
    output[at + 1] = b;
    output[at + 2] = c;
    output[at + 3] = d;
    output[at + 4] = e;
    output[at + 5] = f;
    output[at + 6] = g;
    output[at + 7] = h;
  }
}

export const defineSafer = ({ strengthened, ...facts }: Variant): BlockDefinition =>
  defineCipher({
    ...facts,
    blockSize: 8,
    technique: 'tables',
    allowedRounds: () => [6, 13],
    expandKey: (key, { rounds }) => expandKey(key, rounds, strengthened),
    encrypt,
    decrypt,
  });
