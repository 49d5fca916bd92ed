// CBC (NIST SP 800-38A).
import type {
  BlockCipher,
  BlockEngine,
  Cipher,
  CipherDescription,
  CipherEngine,
  Mode,
  ModeOptions,
} from '@cipherloom/core';
import { standalone } from '../frame/standalone.ts';
import { xorInto } from '../frame/xor.ts';
import { type Chain, chainedMode, shiftIn } from './chain.ts';

export function composeCbc([block]: readonly BlockEngine[], { blockSize }: CipherDescription): CipherEngine {
  return {
    encrypt(input, iv) {
      const output = new Uint8Array(input.length);
      const chain = new Uint8Array(iv);
      for (let at = 0; at < input.length; at += blockSize) {
        for (let i = 0; i < blockSize; i++) chain[i] ^= input[at + i];
        block.encryptBlocks(chain, chain);
        for (let i = 0; i < blockSize; i++) output[at + i] = chain[i];
      }
      return output;
    },
    decrypt(input, iv) {
      const output = new Uint8Array(input.length);
      block.decryptBlocks(input, output);
      return xorInto(xorInto(output, iv), input, blockSize);
    },
  };
}

export const cbcChain: Chain = { anyLength: false, advance: (iv, _plaintext, ciphertext) => shiftIn(iv, ciphertext) };

export const cbcMode: Mode = /* @__PURE__ */ chainedMode('CBC', cbcChain, composeCbc);

export const cbc = (block: BlockCipher, options?: Pick<ModeOptions, 'padding'>): Cipher =>
  standalone(cbcMode, [block], options);
