// CMAC (NIST SP 800-38B, RFC 4493), also called OMAC1.
import type { BlockCipher, Mac, MacScheme } from '@cipherloom/core';
import { double } from '../aead/cmac.ts';
import { xorInto } from '../frame/xor.ts';
import { absorb, type BlockMac, blockMacScheme, type MacOptions, standaloneMac } from './block-mac.ts';

const CMAC: BlockMac = {
  name: 'CMAC',
  aliases: ['OMAC', 'OMAC1'],
  blockSizes: [8, 16, 24, 32],
  finish([cipher], state, tail) {
    const root = absorb(cipher, new Uint8Array(state.length), new Uint8Array(state.length));
    const wholeMask = double(root);
    const partialMask = double(wholeMask);
    const whole = tail.length === state.length;
    const last = xorInto(whole ? wholeMask : partialMask, tail);
    if (!whole) last[tail.length] ^= 0x80;
    absorb(cipher, state, last);
    for (const secret of [root, wholeMask, partialMask]) secret.fill(0);
    return state;
  },
};

export const cmacScheme: MacScheme = /* @__PURE__ */ blockMacScheme(CMAC);

export const cmac = (block: BlockCipher, options?: Pick<MacOptions, 'tagLength'>): Mac =>
  standaloneMac(CMAC, [block], options);
