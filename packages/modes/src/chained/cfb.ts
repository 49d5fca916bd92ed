// CFB (NIST SP 800-38A), feeding back a whole block, one byte or one bit.
import type {
  BlockCipher,
  BlockEngine,
  CipherDescription,
  CipherEngine,
  FullCipher,
  Mode,
  ModeOptions,
} from '@cipherloom/core';
import { standalone } from '../frame/standalone.ts';
import { roundUp, truncate, xorInto } from '../frame/xor.ts';
import { cbcChain } from './cbc.ts';
import { type Chain, chainedMode } from './chain.ts';

function composeCfb([block]: readonly BlockEngine[], { blockSize }: CipherDescription): CipherEngine {
  return {
    encrypt(input, iv) {
      const output = new Uint8Array(input.length);
      const chain = new Uint8Array(iv);
      for (let at = 0; at < input.length; at += blockSize) {
        block.encryptBlocks(chain, chain);
        const length = Math.min(blockSize, input.length - at);
        for (let i = 0; i < length; i++) output[at + i] = chain[i] ^= input[at + i];
      }
      return output;
    },
    decrypt(input, iv) {
      const keystream = new Uint8Array(roundUp(input.length, blockSize));
      keystream.set(iv);
      keystream.set(input.subarray(0, keystream.length - blockSize), blockSize);
      block.encryptBlocks(keystream, keystream);
      return truncate(xorInto(keystream, input), input.length);
    },
  };
}

/** Runs the cipher once for every `bits` bits, high bits first. */
function composeNarrow(bits: 1 | 8): Mode['compose'] {
  return ([block], { blockSize }) => {
    function apply(input: Uint8Array, iv: Uint8Array, encrypting: boolean): Uint8Array {
      const output = new Uint8Array(input.length);
      const register = new Uint8Array(iv);
      const keystream = new Uint8Array(blockSize);
      for (let at = 0; at < input.length; at++) {
        for (let shift = 8 - bits; shift >= 0; shift -= bits) {
          block.encryptBlocks(register, keystream);
          const given = (input[at] >> shift) & ((1 << bits) - 1);
          const result = given ^ (keystream[0] >> (8 - bits));
          output[at] |= result << shift;
          for (let i = 1; i < blockSize; i++) register[i - 1] = (register[i - 1] << bits) | (register[i] >> (8 - bits));
          register[blockSize - 1] = (register[blockSize - 1] << bits) | (encrypting ? result : given);
        }
      }
      return output;
    }
    return { encrypt: (input, iv) => apply(input, iv, true), decrypt: (input, iv) => apply(input, iv, false) };
  };
}

const feedback = (step?: number): Chain => ({ ...cbcChain, anyLength: true, step });

export const cfbMode: Mode = /* @__PURE__ */ chainedMode('CFB', /* @__PURE__ */ feedback(), composeCfb);

export const cfb8Mode: Mode = /* @__PURE__ */ chainedMode(
  'CFB8',
  /* @__PURE__ */ feedback(1),
  /* @__PURE__ */ composeNarrow(8),
);

export const cfb1Mode: Mode = /* @__PURE__ */ chainedMode(
  'CFB1',
  /* @__PURE__ */ feedback(1),
  /* @__PURE__ */ composeNarrow(1),
);

export const cfb = (block: BlockCipher, options?: Pick<ModeOptions, 'padding'>): FullCipher =>
  standalone(cfbMode, [block], options);

export const cfb8 = (block: BlockCipher, options?: Pick<ModeOptions, 'padding'>): FullCipher =>
  standalone(cfb8Mode, [block], options);

export const cfb1 = (block: BlockCipher, options?: Pick<ModeOptions, 'padding'>): FullCipher =>
  standalone(cfb1Mode, [block], options);
