// Counter arithmetic and keystream, for CTR and the authenticated modes built on it.
import type { BlockEngine, CounterOptions } from '@cipherloom/core';
import { roundUp, SLAB_BYTES, truncate, xorInto } from '../frame/xor.ts';

export type Counter = Required<Pick<CounterOptions, 'endian' | 'width'>>;

/** Counts `blocks` further in place, wrapping within the counter's width. */
export function count(block: Uint8Array, blocks: number, { endian, width }: Counter): Uint8Array {
  for (let place = 0, carry = blocks; place < width && carry > 0; place++) {
    const at = endian === 'big' ? block.length - 1 - place : place;
    carry += block[at];
    block[at] = carry;
    carry = Math.floor(carry / 256);
  }
  return block;
}

/** The input XOR the keystream that starts at `first`. */
export function applyKeystream(
  engine: BlockEngine,
  input: Uint8Array,
  first: Uint8Array,
  counter: Counter,
): Uint8Array {
  const blockSize = first.length;
  const output = new Uint8Array(roundUp(input.length, blockSize));
  const next = new Uint8Array(first);
  const lowest = counter.endian === 'big' ? blockSize - 1 : 0;
  const slabBytes = roundUp(SLAB_BYTES, blockSize);
  for (let start = 0; start < output.length; start += slabBytes) {
    const slab = output.length > slabBytes ? output.subarray(start, start + slabBytes) : output;
    for (let at = 0; at < slab.length; at += blockSize) {
      for (let i = 0; i < blockSize; i++) slab[at + i] = next[i];
      if (next[lowest] < 255) next[lowest]++;
      else count(next, 1, counter);
    }
    engine.encryptBlocks(slab, slab);
    xorInto(slab, start > 0 ? input.subarray(start) : input);
  }
  return truncate(output, input.length);
}
