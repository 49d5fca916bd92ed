import { bothDirections } from '../../define.ts';
import { lookUp } from '../../support/lookup.ts';
import { readBig } from '../../support/words.ts';
import { round } from './round.ts';
import { ariaLayers } from './tables.ts';

/** The fraction of 1 / pi. */
const CONSTANTS = [
  0x517cc1b7, 0x27220a94, 0xfe13abe8, 0xfa9a6ee0, 0x6db14acc, 0x9e21c820, 0xff28b1d5, 0xef5de2b0, 0xdb92371d,
  0x2126e970, 0x03249775, 0x04e8c90e,
];

/** Rightward, for each run of four round keys. */
const ROTATIONS = [19, 31, 128 - 61, 128 - 31, 128 - 19];

export const roundsFor = (keySize: number): number => 8 + keySize / 4;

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

/** The round keys of encryption, then those of decryption. */
export function ariaSchedule(key: Uint8Array): Int32Array {
  const { odd, even } = ariaLayers();
  const state = new Int32Array(4);
  const words = initialWords(key, state);
  const last = 4 * roundsFor(key.length);
  const keys = new Int32Array(2 * (last + 4));
  const { forward, backward } = bothDirections(keys);
  for (let k = 0; k < forward.length; k++) {
    const rotation = ROTATIONS[k >> 4];
    const next = (k + 4) & 12;
    const at = k - (rotation >> 5);
    const rotated = (words[next + (at & 3)] >>> rotation) | (words[next + ((at - 1) & 3)] << -rotation);
    forward[k] = words[k & 15] ^ rotated;
    backward[last - (k & ~3) + (k & 3)] = forward[k];
  }

  // The inner decryption keys are diffused alone: a round with no key, after the layer that undoes its S-boxes.
  const noKey = words.fill(0);
  for (let k = 4; k < last; k += 4) {
    for (let i = 0; i < 4; i++) state[i] = lookUp(even.plain, backward[k + i]);
    round(odd.spread, state, noKey, 0);
    backward.set(state, k);
  }
  state.fill(0);
  return keys;
}
