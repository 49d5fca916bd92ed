// Padding that is still there after the cipher's own is off, because the program added it.
import type { Padding } from '@cipherloom/core';
import { PADDINGS } from '@cipherloom/modes/internal';

export interface Leftover {
  readonly name: Padding;
  /** The plaintext was padded to a multiple of this. */
  readonly size: number;
  readonly length: number;
}

/** Against a program that leaves padding to its cipher. */
export const LEFTOVER_COST = 3;

/** Python's snippets pad to 32 bytes whatever the cipher, and crypto-js pads in stream modes too. */
const SIZES = [16, 32, 8];

/**
 * `end` is the end of a plaintext of `total` bytes. Zeros and spaces are often data, so only the `fillers` that the
 * caller names count, and only in a run that starts within the last unit.
 */
export function findLeftover(end: Uint8Array, total: number, fillers: readonly Padding[]): Leftover | undefined {
  if (end[end.length - 1] > 32) return undefined;
  for (const size of SIZES) {
    if (total % size || end.length < size) continue;
    for (const name of ['pkcs7', ...fillers] as const) {
      const length = PADDINGS[name]?.measure(end.subarray(-size)) ?? 0;
      const runsOn = name !== 'pkcs7' && end[end.length - length - 1] === end[end.length - 1];
      if (length > 0 && !runsOn) return { name, size, length };
    }
  }
  return undefined;
}
