// The retail MAC (ISO 9797-1 algorithm 3, ANSI X9.19): a CBC-MAC, decrypted under a second key and encrypted again.
import type { BlockCipher, Mac, MacScheme } from '@cipherloom/core';
import { absorb, type BlockMac, blockMacScheme, type MacOptions, standaloneMac } from './block-mac.ts';
import { CBC_MAC } from './cbc-mac.ts';

const RETAIL_MAC: BlockMac = {
  name: 'Retail-MAC',
  keyCount: 2,
  defaultCipher: 'DES',
  paddings: ['zero', 'iso7816'],
  weakness: 'the retail MAC is for existing payment systems only',
  ending: ([first, second], padding) => ({
    finish(state, tail) {
      const tag = new Uint8Array(state.length);
      const inner = second.decrypt(CBC_MAC.ending([first], padding).finish(state, tail), { iv: tag });
      absorb(first, tag, inner);
      inner.fill(0);
      state.fill(0);
      return tag;
    },
  }),
};

export const retailMacScheme: MacScheme = /* @__PURE__ */ blockMacScheme(RETAIL_MAC);

/** The two blocks hold the first and second half of the key. */
export const retailMac = (first: BlockCipher, second: BlockCipher, options?: MacOptions): Mac =>
  standaloneMac(RETAIL_MAC, [first, second], options);
