// Whirlpool (ISO/IEC 10118-3). Its table look-ups depend on the data, so it is not constant-time.
import type { Compression } from './block-hash.ts';

const ROUNDS = 10;
const E_BOX = [1, 11, 9, 12, 13, 6, 15, 3, 14, 8, 7, 4, 10, 2, 5, 0];
const R_BOX = [7, 12, 11, 13, 14, 4, 9, 15, 6, 3, 8, 10, 2, 5, 1, 0];
const MIX_ROW = [1, 1, 4, 1, 8, 5, 2, 9];

function substitute(byte: number): number {
  const high = E_BOX[byte >> 4];
  const low = E_BOX.indexOf(byte & 15);
  const shared = R_BOX[high ^ low];
  return (E_BOX[high ^ shared] << 4) | E_BOX.indexOf(low ^ shared);
}

function multiply(byte: number, factor: number): number {
  if (factor === 0) return 0;
  return (factor & 1 ? byte : 0) ^ multiply((byte << 1) ^ (byte & 0x80 ? 0x11d : 0), factor >> 1);
}

function toWords(bytes: Uint8Array): Int32Array {
  const view = new DataView(bytes.buffer);
  return Int32Array.from({ length: bytes.length / 4 }, (_, at) => view.getInt32(4 * at));
}

/** The state is an 8 by 8 matrix of bytes, held as two words a row. */
function buildTables() {
  const mix = new Uint8Array(8 * 256 * 8);
  for (let byte = 0; byte < 256; byte++) {
    const row = MIX_ROW.map((factor) => multiply(substitute(byte), factor));
    for (let at = 0; at < 64; at++) mix[((at >> 3) * 256 + byte) * 8 + (at & 7)] = row[(at - (at >> 3)) & 7];
  }
  const constants = Uint8Array.from({ length: 8 * ROUNDS }, (_, at) => substitute(at));
  const scratch = { key: new Int32Array(16), state: new Int32Array(16), next: new Int32Array(16) };
  return { mix: toWords(mix), constants: toWords(constants), ...scratch };
}

let tables: ReturnType<typeof buildTables> | undefined;

/** Substitutes, shifts the columns and mixes the rows. */
function round(mix: Int32Array, input: Int32Array, output: Int32Array): void {
  for (let row = 0; row < 8; row++) {
    let left = 0;
    let right = 0;
    for (let column = 0; column < 8; column++) {
      const word = input[2 * ((row - column) & 7) + (column >> 2)];
      const at = (column << 9) | (((word >>> (24 - 8 * (column & 3))) & 255) << 1);
      left ^= mix[at];
      right ^= mix[at + 1];
    }
    output[2 * row] = left;
    output[2 * row + 1] = right;
  }
}

function compress(chain: Int32Array, block: Int32Array): void {
  tables ??= buildTables();
  const { mix, constants, key, state, next } = tables;
  key.set(chain);
  for (let at = 0; at < 16; at++) state[at] = chain[at] ^ block[at];
  for (let count = 0; count < ROUNDS; count++) {
    round(mix, key, next);
    key.set(next);
    key[0] ^= constants[2 * count];
    key[1] ^= constants[2 * count + 1];
    round(mix, state, next);
    for (let at = 0; at < 16; at++) state[at] = next[at] ^ key[at];
  }
  for (let at = 0; at < 16; at++) chain[at] ^= state[at] ^ block[at];
}

export const whirlpool: Compression = {
  initial: /* @__PURE__ */ new Array(16).fill(0),
  littleEndian: false,
  lengthSize: 32,
  compress,
};
