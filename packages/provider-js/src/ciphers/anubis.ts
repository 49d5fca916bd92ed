// Anubis with the tweaked S-box (Barreto and Rijmen, NESSIE, 2001). Strong, though far less studied than AES.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher, exactly, once, sizesFrom } from '../define.ts';
import { hadamardTable, involution, times } from '../families/involution.ts';
import { byteOf, lookUp, substitute } from '../support/lookup.ts';
import { readBig, writeBig } from '../support/words.ts';

type Keys = { readonly forward: Int32Array; readonly backward: Int32Array };

const VANDERMONDE = [1, 2, 6, 8];

const tables = /* @__PURE__ */ once(() => ({
  box: involution(),
  mix: hadamardTable([1, 2, 4, 6]),
  /** Multiplies each byte of a word by its entry of `VANDERMONDE`. */
  scale: new Int32Array(4 * 256).map((_, at) => times(at & 255, VANDERMONDE[at >> 8]) << (24 - 8 * (at >> 8))),
}));

const roundsFor = (keySize: number): number => 8 + keySize / 4;

/** One column of the key state, folded into a word of a round key by Horner's rule. */
function extract(state: Int32Array, column: number): number {
  const { box, scale } = tables();
  let word = 0;
  for (let row = state.length - 1; row >= 0; row--) {
    word = lookUp(scale, word) ^ Math.imul(box[byteOf(state[row], column)], 0x01010101);
  }
  return word;
}

/** Column j moves down by j rows, and each row is then mixed. */
function evolve(state: Int32Array, next: Int32Array): void {
  const { mix } = tables();
  for (let row = 0; row < state.length; row++) {
    let word = 0;
    for (let column = 0; column < 4; column++) {
      word ^= mix[256 * column + byteOf(state[(row + state.length - column) % state.length], column)];
    }
    next[row] = word;
  }
  state.set(next);
}

function expandKey(key: Uint8Array): Keys {
  const { box, mix } = tables();
  const last = 4 * roundsFor(key.length);
  const state = new Int32Array(key.length / 4).map((_, row) => readBig(key, 4 * row));
  const next = new Int32Array(state.length);
  const forward = new Int32Array(last + 4);
  for (let k = 0; k <= last; k += 4) {
    for (let column = 0; column < 4; column++) forward[k + column] = extract(state, column);
    evolve(state, next);
    state[0] ^= readBig(box, k);
  }
  state.fill(0);
  next.fill(0);

  const backward = forward.map((_, k) => {
    const word = forward[last - (k & ~3) + (k & 3)];
    return k < 4 || k >= last ? word : lookUp(mix, substitute(box, word));
  });
  return { forward, backward };
}

/** Takes the lowest byte of each row. */
const mixColumn = (mix: Int32Array, a: number, b: number, c: number, d: number): number =>
  mix[a & 255] ^ mix[256 | (b & 255)] ^ mix[512 | (c & 255)] ^ mix[768 | (d & 255)];

function transform(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  const { box, mix } = tables();
  const last = keys.length - 4;
  for (let at = 0; at < input.length; at += 16) {
    let a = readBig(input, at) ^ keys[0];
    let b = readBig(input, at + 4) ^ keys[1];
    let c = readBig(input, at + 8) ^ keys[2];
    let d = readBig(input, at + 12) ^ keys[3];
    for (let k = 4; k < last; k += 4) {
      // The state is transposed: each new row comes from one column.
      const first = mixColumn(mix, a >>> 24, b >>> 24, c >>> 24, d >>> 24);
      const second = mixColumn(mix, a >>> 16, b >>> 16, c >>> 16, d >>> 16);
      const third = mixColumn(mix, a >>> 8, b >>> 8, c >>> 8, d >>> 8);
      d = mixColumn(mix, a, b, c, d) ^ keys[k + 3];
      a = first ^ keys[k];
      b = second ^ keys[k + 1];
      c = third ^ keys[k + 2];
    }
    for (let column = 0; column < 4; column++) {
      const shift = 24 - 8 * column;
      const row =
        ((a >>> shift) << 24) | (((b >>> shift) & 255) << 16) | (((c >>> shift) & 255) << 8) | ((d >>> shift) & 255);
      writeBig(output, at + 4 * column, substitute(box, row) ^ keys[last + column]);
    }
  }
}

export const anubis: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'Anubis',
  blockSize: 16,
  keySizes: /* @__PURE__ */ sizesFrom(16, 40, 4),
  defaultRounds: 12,
  strength: 'strong',
  technique: 'tables',
  allowedRounds: /* @__PURE__ */ exactly(roundsFor),
  expandKey,
  encrypt: (keys, input, output) => transform(keys.forward, input, output),
  decrypt: (keys, input, output) => transform(keys.backward, input, output),
});
