// CBC-MAC and CMAC (NIST SP 800-38B), on which CCM, EAX and SIV are built.
import type { BlockEngine } from '@cipherloom/core';
import { xorInto } from '../frame/xor.ts';

/** Absorbs data into the state, padding a last partial block with zeros. */
export function cbcMac(block: BlockEngine, state: Uint8Array, data: Uint8Array): Uint8Array {
  for (let at = 0; at < data.length; at += state.length) {
    const length = Math.min(state.length, data.length - at);
    for (let i = 0; i < length; i++) state[i] ^= data[at + i];
    block.encryptBlocks(state, state);
  }
  return state;
}

/** The low terms of the field's polynomial, by block size. */
const POLYNOMIALS: Readonly<Record<number, number>> = { 8: 0x1b, 16: 0x87, 24: 0x87, 32: 0x425 };

/** A big-endian block times x, in a fresh array. */
export function double(value: Uint8Array): Uint8Array {
  const doubled = value.map((byte, at) => (byte << 1) | ((value[at + 1] ?? 0) >> 7));
  const reduction = POLYNOMIALS[value.length] & -(value[0] >> 7);
  doubled[value.length - 1] ^= reduction;
  doubled[value.length - 2] ^= reduction >> 8;
  return doubled;
}

export interface Cmac {
  /** The CMAC of `prefix`, one whole block if given, followed by `data`. */
  of(data: Uint8Array, prefix?: Uint8Array): Uint8Array;
  destroy(): void;
}

export function createCmac(block: BlockEngine, blockSize: number): Cmac {
  const root = new Uint8Array(blockSize);
  block.encryptBlocks(root, root);
  const wholeMask = double(root);
  const partialMask = double(wholeMask);
  root.fill(0);

  function of(data: Uint8Array, prefix?: Uint8Array): Uint8Array {
    if (prefix && data.length === 0) return of(prefix);
    const state = new Uint8Array(blockSize);
    if (prefix) cbcMac(block, state, prefix);
    const tail = data.length && (data.length % blockSize || blockSize);
    cbcMac(block, state, data.subarray(0, data.length - tail));
    xorInto(state, data.subarray(data.length - tail));
    if (tail < blockSize) state[tail] ^= 0x80;
    return cbcMac(block, state, tail < blockSize ? partialMask : wholeMask);
  }

  return {
    of,
    destroy() {
      wholeMask.fill(0);
      partialMask.fill(0);
    },
  };
}
