// EAX (Bellare, Rogaway and Wagner, 2004): the one authenticated mode here that takes 8-byte blocks.
import type {
  BlockCipher,
  BlockEngine,
  CipherDescription,
  CipherEngine,
  FullCipher,
  Mode,
  ModeOptions,
} from '@cipherloom/core';
import { applyKeystream } from '../chained/counter.ts';
import { sizesBetween } from '../frame/options.ts';
import { standalone } from '../frame/standalone.ts';
import { xorInto } from '../frame/xor.ts';
import { aeadMode, MAX_IV_BYTES, withTrailingTag } from './aead.ts';
import { createCmac } from './cmac.ts';

function compose(
  [block]: readonly BlockEngine[],
  { blockSize, tagLength = blockSize }: CipherDescription,
): CipherEngine {
  const cmac = createCmac(block, blockSize);
  const macUnder = (label: number, data: Uint8Array): Uint8Array =>
    cmac.of(data, new Uint8Array(blockSize).fill(label, -1));
  return {
    ...withTrailingTag(tagLength, (encrypting, input, iv, aad) => {
      const nonceMac = macUnder(0, iv);
      const output = applyKeystream(block, input, nonceMac, { endian: 'big', width: blockSize });
      return [output, xorInto(xorInto(nonceMac, macUnder(1, aad)), macUnder(2, encrypting ? output : input))];
    }),
    destroy: cmac.destroy,
  };
}

export const eaxMode: Mode = /* @__PURE__ */ aeadMode({
  name: 'EAX',
  blockSizes: [8, 16],
  tagLengths: (blockSize) => sizesBetween(4, blockSize),
  ivSizes: { min: 0, max: MAX_IV_BYTES },
  compose,
});

export const eax = (block: BlockCipher, options?: Pick<ModeOptions, 'tagLength'>): FullCipher =>
  standalone(eaxMode, [block], options);
