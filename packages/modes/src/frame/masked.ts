import type { BlockEngine } from '@cipherloom/core';
import { SLAB_BYTES, xorInto } from './xor.ts';

/**
 * Runs whole 16-byte blocks in place with a mask XORed in before and after, as XTS and OCB do.
 * `fillMasks` writes the next masks, so that the engine still gets long runs.
 */
export function runMasked(
  block: BlockEngine,
  encrypting: boolean,
  data: Uint8Array,
  fillMasks: (masks: Uint8Array) => void,
): void {
  const buffer = new Uint8Array(Math.min(SLAB_BYTES, data.length));
  for (let start = 0; start < data.length; start += SLAB_BYTES) {
    const slab = data.subarray(start, start + SLAB_BYTES);
    const masks = buffer.subarray(0, slab.length);
    fillMasks(masks);
    xorInto(slab, masks);
    if (encrypting) block.encryptBlocks(slab, slab);
    else block.decryptBlocks(slab, slab);
    xorInto(slab, masks);
  }
  buffer.fill(0);
}
