import { lookUp } from '../../support/lookup.ts';
import { rotateLeft } from '../../support/words.ts';

const swapNeighbours = (word: number): number => ((word & 0x00ff00ff) << 8) | ((word >>> 8) & 0x00ff00ff);

/** Diffusion is the spreading in the table, a mix of words, a shuffle of bytes, and the same mix again. */
export function round(spread: Int32Array, state: Int32Array, keys: Int32Array, k: number): void {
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
