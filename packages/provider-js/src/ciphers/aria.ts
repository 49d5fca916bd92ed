// ARIA (RFC 5794), a Korean standard. Strong.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher, exactly } from '../define.ts';
import { lookUp } from '../lookup.ts';
import { ariaLayers } from '../tables/aria.ts';
import { readBig, rotateLeft, writeBig } from '../words.ts';

/** `state` holds the block between rounds. It is part of the schedule so that it is wiped with it. */
type Keys = { readonly forward: Int32Array; readonly backward: Int32Array; readonly state: Int32Array };

/** The fraction of 1 / pi. */
const CONSTANTS = [
  0x517cc1b7, 0x27220a94, 0xfe13abe8, 0xfa9a6ee0, 0x6db14acc, 0x9e21c820, 0xff28b1d5, 0xef5de2b0, 0xdb92371d,
  0x2126e970, 0x03249775, 0x04e8c90e,
];

/** Rightward, for each run of four round keys. */
const ROTATIONS = [19, 31, 128 - 61, 128 - 31, 128 - 19];

const roundsFor = (keySize: number): number => 8 + keySize / 4;

const swapNeighbours = (word: number): number => ((word & 0x00ff00ff) << 8) | ((word >>> 8) & 0x00ff00ff);

/** Diffusion is the spreading in the table, a mix of words, a shuffle of bytes, and the same mix again. */
function round(spread: Int32Array, state: Int32Array, keys: Int32Array, k: number): void {
  const a = lookUp(spread, state[0] ^ keys[k]);
  const b = lookUp(spread, state[1] ^ keys[k + 1]);
  const c = lookUp(spread, state[2] ^ keys[k + 2]);
  const d = lookUp(spread, state[3] ^ keys[k + 3]);
  const e = a ^ b ^ c;
  const f = swapNeighbours(a ^ c ^ d);
  const g = rotateLeft(a ^ b ^ d, 16);
  const h = swapNeighbours(rotateLeft(b ^ c ^ d, 16));
  state[0] = e ^ f ^ g;
  state[1] = e ^ g ^ h;
  state[2] = e ^ f ^ h;
  state[3] = f ^ g ^ h;
}

/** W0 to W3 of the standard, four words each. */
function initialWords(key: Uint8Array, state: Int32Array): Int32Array {
  const { odd, even } = ariaLayers();
  const constants = Int32Array.from(CONSTANTS);
  const words = new Int32Array(16);
  for (let at = 0; at < key.length; at += 4) words[at / 4] = readBig(key, at);
  for (let step = 0; step < 3; step++) {
    for (let i = 0; i < 4; i++) state[i] = words[4 * step + i];
    round((step === 1 ? even : odd).spread, state, constants, 4 * ((key.length / 8 + 1 + step) % 3));
    const before = step === 0 ? 4 : 4 * (step - 1);
    for (let i = 0; i < 4; i++) words[4 * step + 4 + i] = state[i] ^ words[before + i];
  }
  return words;
}

function expandKey(key: Uint8Array): Keys {
  const { odd, even } = ariaLayers();
  const state = new Int32Array(4);
  const words = initialWords(key, state);
  const last = 4 * roundsFor(key.length);
  const forward = new Int32Array(last + 4).map((_, k) => {
    const rotation = ROTATIONS[k >> 4];
    const next = (k + 4) & 12;
    const at = k - (rotation >> 5);
    const rotated = (words[next + (at & 3)] >>> rotation) | (words[next + ((at - 1) & 3)] << -rotation);
    return words[k & 15] ^ rotated;
  });

  // The inner decryption keys are diffused alone: a round with no key, after the layer that undoes its S-boxes.
  const noKey = words.fill(0);
  const backward = forward.map((_, k) => forward[last - (k & ~3) + (k & 3)]);
  for (let k = 4; k < last; k += 4) {
    for (let i = 0; i < 4; i++) state[i] = lookUp(even.plain, backward[k + i]);
    round(odd.spread, state, noKey, 0);
    backward.set(state, k);
  }
  return { forward, backward, state };
}

function transform(keys: Int32Array, state: Int32Array, input: Uint8Array, output: Uint8Array): void {
  const { odd, even } = ariaLayers();
  const final = keys.length - 8;
  for (let at = 0; at < input.length; at += 16) {
    for (let i = 0; i < 4; i++) state[i] = readBig(input, at + 4 * i);
    for (let k = 0; k < final; k += 4) round(k & 4 ? even.spread : odd.spread, state, keys, k);
    for (let i = 0; i < 4; i++) {
      writeBig(output, at + 4 * i, lookUp(even.plain, state[i] ^ keys[final + i]) ^ keys[final + 4 + i]);
    }
  }
}

export const aria: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'ARIA',
  blockSize: 16,
  keySizes: [16, 24, 32],
  defaultRounds: 12,
  strength: 'strong',
  allowedRounds: /* @__PURE__ */ exactly(roundsFor),
  expandKey,
  encrypt: ({ forward, state }, input, output) => transform(forward, state, input, output),
  decrypt: ({ backward, state }, input, output) => transform(backward, state, input, output),
});
