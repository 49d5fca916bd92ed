// CBC-MAC (ISO 9797-1 algorithm 1, ANSI X9.9). Its tags can be forged unless all messages under a key have one length.
import type { BlockCipher, Mac, MacScheme } from '@cipherloom/core';
import { absorb, type BlockMac, blockMacScheme, type MacOptions, standaloneMac } from './block-mac.ts';

export const CBC_MAC: BlockMac = {
  name: 'CBC-MAC',
  // The standard's padding methods 1 and 2.
  paddings: ['zero', 'iso7816'],
  weakness: 'CBC-MAC tags can be forged when messages differ in length',
  ending: ([cipher], padding) => ({
    finish(state, tail) {
      const marked = padding === 'iso7816';
      // The standard pads an empty message to a block as well.
      const last = new Uint8Array(marked && tail.length === state.length ? 2 * state.length : state.length);
      last.set(tail);
      if (marked) last[tail.length] = 0x80;
      return absorb(cipher, state, last);
    },
  }),
};

export const cbcMacScheme: MacScheme = /* @__PURE__ */ blockMacScheme(CBC_MAC);

export const cbcMac = (block: BlockCipher, options?: MacOptions): Mac => standaloneMac(CBC_MAC, [block], options);
