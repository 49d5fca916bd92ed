// CCM (NIST SP 800-38C). A longer nonce leaves fewer bytes to count the message in.
import type {
  BlockCipher,
  BlockEngine,
  CipherDescription,
  CipherEngine,
  FullCipher,
  Mode,
  ModeOptions,
} from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { applyKeystream, type Counter, count } from '../chained/counter.ts';
import { standalone } from '../frame/standalone.ts';
import { aeadMode, withTrailingTag } from './aead.ts';
import { cbcMac } from './cmac.ts';

function aadHeader(length: number): Uint8Array {
  const [header, width] = length < 0xff00 ? [new Uint8Array(2), 2] : [Uint8Array.of(0xff, 0xfe, 0, 0, 0, 0), 4];
  return count(header, length, { endian: 'big', width });
}

function compose([block]: readonly BlockEngine[], { tagLength = 16 }: CipherDescription): CipherEngine {
  return withTrailingTag(tagLength, (encrypting, input, iv, aad) => {
    const counter: Counter = { endian: 'big', width: 15 - iv.length };
    const first = new Uint8Array(16);
    first[0] = counter.width - 1;
    first.set(iv, 1);
    const output = applyKeystream(block, input, count(first.slice(), 1, counter), counter);

    const mac = count(first.slice(), input.length, counter);
    mac[0] |= (aad.length > 0 ? 0x40 : 0) | ((tagLength / 2 - 1) << 3);
    block.encryptBlocks(mac, mac);
    if (aad.length > 0) cbcMac(block, mac, concatBytes([aadHeader(aad.length), aad]));
    cbcMac(block, mac, encrypting ? input : output);
    return [output, applyKeystream(block, mac, first, counter)];
  });
}

export const ccmMode: Mode = /* @__PURE__ */ aeadMode({
  name: 'CCM',
  blockSizes: [16],
  tagLengths: () => [4, 6, 8, 10, 12, 14, 16],
  ivSizes: { min: 7, max: 13 },
  maxBytes: (ivLength) => 256 ** (15 - ivLength) - 1,
  compose,
});

export const ccm = (block: BlockCipher, options?: Pick<ModeOptions, 'tagLength'>): FullCipher =>
  standalone(ccmMode, [block], options);
