// OFB (NIST SP 800-38A), and the 8-bit OFB of FIPS 81 that mcrypt and Java have.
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
import { xorInto } from '../frame/xor.ts';
import { chainedMode, shiftIn } from './chain.ts';

/** The IV after shifting in plaintext XOR ciphertext, which in OFB is the keystream. */
export const shiftInDifference = (iv: Uint8Array, plaintext: Uint8Array, ciphertext: Uint8Array): Uint8Array =>
  shiftIn(iv, xorInto(new Uint8Array(plaintext.subarray(-iv.length)), ciphertext.subarray(-iv.length)));

function composeOfb([block]: readonly BlockEngine[], { blockSize }: CipherDescription): CipherEngine {
  function apply(input: Uint8Array, iv: Uint8Array): Uint8Array {
    const output = new Uint8Array(input.length);
    const keystream = new Uint8Array(iv);
    for (let at = 0; at < input.length; at += blockSize) {
      block.encryptBlocks(keystream, keystream);
      const length = Math.min(blockSize, input.length - at);
      for (let i = 0; i < length; i++) output[at + i] = input[at + i] ^ keystream[i];
    }
    return output;
  }
  return { encrypt: apply, decrypt: apply };
}

function composeOfb8([block]: readonly BlockEngine[], { blockSize }: CipherDescription): CipherEngine {
  function apply(input: Uint8Array, iv: Uint8Array): Uint8Array {
    const output = new Uint8Array(input.length);
    const register = new Uint8Array(iv);
    const keystream = new Uint8Array(blockSize);
    for (let at = 0; at < input.length; at++) {
      block.encryptBlocks(register, keystream);
      output[at] = input[at] ^ keystream[0];
      register.copyWithin(0, 1)[blockSize - 1] = keystream[0];
    }
    return output;
  }
  return { encrypt: apply, decrypt: apply };
}

export const ofbMode: Mode = /* @__PURE__ */ chainedMode(
  'OFB',
  { anyLength: true, advance: shiftInDifference },
  composeOfb,
);

export const ofb8Mode: Mode = /* @__PURE__ */ chainedMode(
  'OFB8',
  { anyLength: true, step: 1, advance: shiftInDifference },
  composeOfb8,
);

export const ofb = (block: BlockCipher, options?: Pick<ModeOptions, 'padding'>): FullCipher =>
  standalone(ofbMode, [block], options);

export const ofb8 = (block: BlockCipher, options?: Pick<ModeOptions, 'padding'>): FullCipher =>
  standalone(ofb8Mode, [block], options);
