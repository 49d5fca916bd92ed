import { readBig, writeBig } from '../../support/words.ts';
import { piWords } from './tables.ts';

/** Where each direction's 18 round keys start, after the four S-boxes. */
export const FORWARD = 1024;
export const BACKWARD = 1042;

const mix = (boxes: Int32Array, word: number): number =>
  (((boxes[word >>> 24] + boxes[256 + ((word >>> 16) & 255)]) ^ boxes[512 + ((word >>> 8) & 255)]) +
    boxes[768 + (word & 255)]) |
  0;

/** The cipher itself, which its key schedule runs too. */
export function runBlowfish(keys: Int32Array, first: number, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at) ^ keys[first];
    let right = readBig(input, at + 4);
    for (let k = first + 1; k < first + 17; k += 2) {
      right = right ^ keys[k] ^ mix(keys, left);
      left = left ^ keys[k + 1] ^ mix(keys, right);
    }
    writeBig(output, at, right ^ keys[first + 17]);
    writeBig(output, at + 4, left);
  }
}

/** Four S-boxes, 18 round keys, and the same keys in reverse. */
export function blowfishSchedule(key: Uint8Array): Int32Array {
  const pi = piWords();
  const keys = new Int32Array(BACKWARD + 18);
  keys.set(pi.subarray(18));
  keys.set(pi.subarray(0, 18), FORWARD);
  for (let at = 0; at < 72; at++) keys[FORWARD + (at >> 2)] ^= key[at % key.length] << (24 - 8 * (at & 3));

  const block = new Uint8Array(8);
  for (let done = 0; done < BACKWARD; done += 2) {
    const word = (FORWARD + done) % BACKWARD;
    runBlowfish(keys, FORWARD, block, block);
    keys[word] = readBig(block, 0);
    keys[word + 1] = readBig(block, 4);
  }
  block.fill(0);
  for (let k = 0; k < 18; k++) keys[BACKWARD + k] = keys[BACKWARD - 1 - k];
  return keys;
}
