// OCB, version 3 (RFC 7253).
import type {
  BlockCipher,
  BlockEngine,
  CipherDescription,
  CipherEngine,
  FullCipher,
  Mode,
  ModeOptions,
} from '@cipherloom/core';
import { runMasked } from '../frame/masked.ts';
import { sizesBetween } from '../frame/options.ts';
import { standalone } from '../frame/standalone.ts';
import { roundUp, xorInto } from '../frame/xor.ts';
import { aeadMode, withTrailingTag } from './aead.ts';
import { double } from './cmac.ts';

/** Positions in the list of doublings of the encrypted zero block. The RFC's L_i is at `NUMBERED + i`. */
const PARTIAL = 0;
const FINAL = 1;
const NUMBERED = 2;

/** The XOR of all blocks, where a partial last one is padded with a one bit. */
function checksum(data: Uint8Array): Uint8Array {
  const sum = new Uint8Array(16);
  for (let at = 0; at < data.length; at++) sum[at & 15] ^= data[at];
  if (data.length % 16) sum[data.length % 16] ^= 0x80;
  return sum;
}

function compose([block]: readonly BlockEngine[], { tagLength = 16 }: CipherDescription): CipherEngine {
  function encrypted(bytes: Uint8Array): Uint8Array {
    block.encryptBlocks(bytes, bytes);
    return bytes;
  }

  const doublings = [encrypted(new Uint8Array(16))];
  function doubling(index: number): Uint8Array {
    while (doublings.length <= index) doublings.push(double(doublings[doublings.length - 1]));
    return doublings[index];
  }

  /** Moves `offset` on, block by block, and writes each value out. */
  function offsetsFrom(offset: Uint8Array): (masks: Uint8Array) => void {
    let number = 0;
    return (masks) => {
      for (let at = 0; at < masks.length; at += 16) {
        number++;
        const step = doubling(NUMBERED + 31 - Math.clz32(number & -number));
        for (let i = 0; i < 16; i++) masks[at + i] = offset[i] ^= step[i];
      }
    };
  }

  function firstOffset(iv: Uint8Array): Uint8Array {
    const top = new Uint8Array(16);
    top.set(iv, 16 - iv.length);
    top[15 - iv.length] = 1;
    top[0] |= (tagLength % 16) << 4;
    const shift = top[15] & 63;
    top[15] ^= shift;
    encrypted(top);
    const stretched = (at: number): number => (at < 16 ? top[at] : top[at - 16] ^ top[at - 15]);
    return top.map(
      (_, i) => ((stretched(i + (shift >> 3)) << 8) | stretched(i + (shift >> 3) + 1)) >> (8 - (shift & 7)),
    );
  }

  function hashAad(aad: Uint8Array): Uint8Array {
    const offset = new Uint8Array(16);
    if (aad.length === 0) return offset;
    const blocks = new Uint8Array(roundUp(aad.length, 16));
    const whole = aad.length - (aad.length % 16);
    offsetsFrom(offset)(blocks.subarray(0, whole));
    if (whole < aad.length) {
      blocks.set(xorInto(offset, doubling(PARTIAL)), whole);
      blocks[aad.length] ^= 0x80;
    }
    return checksum(encrypted(xorInto(blocks, aad)));
  }

  return {
    ...withTrailingTag(tagLength, (encrypting, input, iv, aad) => {
      const offset = firstOffset(iv);
      const output = new Uint8Array(input);
      const whole = input.length - (input.length % 16);
      runMasked(block, encrypting, output.subarray(0, whole), offsetsFrom(offset));
      if (whole < input.length) xorInto(output, encrypted(xorInto(offset, doubling(PARTIAL)).slice()), whole);
      const sum = xorInto(xorInto(checksum(encrypting ? input : output), offset), doubling(FINAL));
      return [output, xorInto(encrypted(sum), hashAad(aad))];
    }),
    destroy() {
      for (const value of doublings) value.fill(0);
    },
  };
}

export const ocbMode: Mode = /* @__PURE__ */ aeadMode({
  name: 'OCB',
  blockSizes: [16],
  tagLengths: () => sizesBetween(4, 16),
  ivSizes: { min: 1, max: 15 },
  compose,
});

export const ocb = (block: BlockCipher, options?: Pick<ModeOptions, 'tagLength'>): FullCipher =>
  standalone(ocbMode, [block], options);
