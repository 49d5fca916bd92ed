// Fixed bytes that programs write before their parts: a version, or the length of the IV or salt that follows.
import { toHex } from '@cipherloom/core/bytes';

export interface Prefix {
  readonly cost: number;
  /** As a layout spells it. */
  readonly text: string;
  readonly length: number;
  /** The size that it states for the first part. */
  readonly states?: number;
}

const STATED_SIZES = [8, 12, 16, 24, 32];
const LAST_VERSION = 3;

/** Few messages start with any of these by chance, so they add little to a search. */
export function prefixOf(head: Uint8Array): Prefix | undefined {
  const as = (length: number, cost: number, states?: number): Prefix => ({
    cost,
    text: `0x${toHex(head.subarray(0, length))}`,
    length,
    states,
  });
  if (head.length < 16) return undefined;
  const view = new DataView(head.buffer, head.byteOffset);
  const wide = [view.getUint32(0), view.getUint32(0, true)].find((size) => STATED_SIZES.includes(size));
  if (wide) return as(4, -2, wide);
  if (STATED_SIZES.includes(view.getUint16(0))) return as(2, 0, head[1]);
  if (STATED_SIZES.includes(head[0])) return as(1, 2, head[0]);
  return head[0] <= LAST_VERSION ? as(1, 3) : undefined;
}
