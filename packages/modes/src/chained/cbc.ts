// CBC (NIST SP 800-38A).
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
import { viewOf, WORDWISE_FROM, xorInto } from '../frame/xor.ts';
import { type Chain, chainedMode, shiftIn } from './chain.ts';

function encryptByBytes(block: BlockEngine, chain: Uint8Array, input: Uint8Array, output: Uint8Array): void {
  const blockSize = chain.length;
  for (let at = 0; at < input.length; at += blockSize) {
    for (let i = 0; i < blockSize; i++) chain[i] ^= input[at + i];
    block.encryptBlocks(chain, chain);
    for (let i = 0; i < blockSize; i++) output[at + i] = chain[i];
  }
}

function encryptByWords(block: BlockEngine, chain: Uint8Array, input: Uint8Array, output: Uint8Array): void {
  const blockSize = chain.length;
  const [words, from, into] = [chain, input, output].map(viewOf);
  for (let at = 0; at < input.length; at += blockSize) {
    for (let i = 0; i < blockSize; i += 4)
      words.setInt32(i, words.getInt32(i, true) ^ from.getInt32(at + i, true), true);
    block.encryptBlocks(chain, chain);
    for (let i = 0; i < blockSize; i += 4) into.setInt32(at + i, words.getInt32(i, true), true);
  }
}

export function composeCbc([block]: readonly BlockEngine[], { blockSize }: CipherDescription): CipherEngine {
  return {
    encrypt(input, iv) {
      const output = new Uint8Array(input.length);
      const encrypt = input.length >= WORDWISE_FROM && blockSize % 4 === 0 ? encryptByWords : encryptByBytes;
      encrypt(block, new Uint8Array(iv), input, output);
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

export const cbc = (block: BlockCipher, options?: Pick<ModeOptions, 'padding'>): FullCipher =>
  standalone(cbcMode, [block], options);
