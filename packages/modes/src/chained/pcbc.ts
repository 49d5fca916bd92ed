// Propagating CBC, as in Kerberos 4, Java and Crypt::CBC: plaintext feeds the chain as well as ciphertext.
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
import { chainedMode } from './chain.ts';
import { shiftInDifference } from './ofb.ts';

function compose([block]: readonly BlockEngine[], { blockSize }: CipherDescription): CipherEngine {
  return {
    encrypt(input, iv) {
      const output = new Uint8Array(input.length);
      const chain = new Uint8Array(iv);
      for (let at = 0; at < input.length; at += blockSize) {
        for (let i = 0; i < blockSize; i++) chain[i] ^= input[at + i];
        block.encryptBlocks(chain, chain);
        for (let i = 0; i < blockSize; i++) {
          output[at + i] = chain[i];
          chain[i] ^= input[at + i];
        }
      }
      return output;
    },
    decrypt(input, iv) {
      const output = new Uint8Array(input.length);
      block.decryptBlocks(input, output);
      xorInto(output, iv);
      for (let at = blockSize; at < input.length; at++) output[at] ^= input[at - blockSize] ^ output[at - blockSize];
      return output;
    },
  };
}

export const pcbcMode: Mode = /* @__PURE__ */ chainedMode(
  'PCBC',
  { anyLength: false, advance: shiftInDifference },
  compose,
);

export const pcbc = (block: BlockCipher, options?: Pick<ModeOptions, 'padding'>): FullCipher =>
  standalone(pcbcMode, [block], options);
