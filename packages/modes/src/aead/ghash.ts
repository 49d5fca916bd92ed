// GHASH (NIST SP 800-38D) by Shoup's method, a byte at a time. Its tables are indexed by secret data.
import { viewOf } from '../frame/xor.ts';

const POLYNOMIAL = 0xe1000000;

let reduction: Int32Array | undefined;

/** What the byte shifted out of the low end folds back into the high word. */
function buildReduction(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let folded = 0;
    for (let bit = 0; bit < 8; bit++) if ((byte >> bit) & 1) folded ^= POLYNOMIAL >>> (7 - bit);
    return folded;
  });
}

/** The hash key times every byte, as four big-endian words each. */
export function expandHashKey(hashKey: Uint8Array): Int32Array {
  const table = new Int32Array(256 * 4);
  const view = viewOf(hashKey);
  for (let word = 0; word < 4; word++) table[128 * 4 + word] = view.getInt32(4 * word);
  for (let at = 64 * 4; at >= 4; at >>= 1) {
    const from = 2 * at;
    table[at] = (table[from] >>> 1) ^ (POLYNOMIAL & -(table[from + 3] & 1));
    for (let word = 1; word < 4; word++) table[at + word] = (table[from + word] >>> 1) | (table[from + word - 1] << 31);
  }
  for (let high = 2 * 4; high < table.length; high <<= 1) {
    for (let low = 4; low < high; low++) table[high + low] = table[high + (low & 3)] ^ table[low];
  }
  return table;
}

/** Absorbs data into a 16-byte state, padding a last partial block with zeros. */
export function ghash(table: Int32Array, state: Uint8Array, data: Uint8Array): void {
  reduction ??= buildReduction();
  const fold = reduction;
  const view = viewOf(state);
  for (let start = 0; start < data.length; start += 16) {
    const length = Math.min(16, data.length - start);
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let i = 15; i >= 0; i--) {
      const row = 4 * (i < length ? state[i] ^ data[start + i] : state[i]);
      const folded = fold[d & 255];
      d = ((d >>> 8) | (c << 24)) ^ table[row + 3];
      c = ((c >>> 8) | (b << 24)) ^ table[row + 2];
      b = ((b >>> 8) | (a << 24)) ^ table[row + 1];
      a = (a >>> 8) ^ folded ^ table[row];
    }
    view.setInt32(0, a);
    view.setInt32(4, b);
    view.setInt32(8, c);
    view.setInt32(12, d);
  }
}
