// CMAC (NIST SP 800-38B, RFC 4493), also called OMAC1.
import type { BlockCipher, Mac, MacScheme } from '@cipherloom/core';
import { double } from '../aead/cmac.ts';
import { xorInto } from '../frame/xor.ts';
import { absorb, type BlockMac, blockMacScheme, type MacOptions, standaloneMac } from './block-mac.ts';

const CMAC: BlockMac = {
  name: 'CMAC',
  aliases: ['OMAC', 'OMAC1'],
  blockSizes: [8, 16, 24, 32],
  ending([cipher]) {
    const { blockSize } = cipher.description;
    const root = absorb(cipher, new Uint8Array(blockSize), new Uint8Array(blockSize));
    const wholeMask = double(root);
    const partialMask = double(wholeMask);
    root.fill(0);
    return {
      finish(state, tail) {
        xorInto(state, tail);
        if (tail.length < blockSize) state[tail.length] ^= 0x80;
        return absorb(cipher, state, tail.length < blockSize ? partialMask : wholeMask);
      },
      destroy() {
        wholeMask.fill(0);
        partialMask.fill(0);
      },
    };
  },
};

export const cmacScheme: MacScheme = /* @__PURE__ */ blockMacScheme(CMAC);

export const cmac = (block: BlockCipher, options?: Pick<MacOptions, 'tagLength'>): Mac =>
  standaloneMac(CMAC, [block], options);
