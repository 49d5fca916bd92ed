// SIV (RFC 5297). It survives a repeated or absent nonce. As the RFC has it, the tag comes before the ciphertext.
import {
  type BlockCipher,
  type BlockEngine,
  type CipherEngine,
  CipherloomError,
  type FullCipher,
  type MessageOptions,
  type Mode,
} from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { applyKeystream } from '../chained/counter.ts';
import { createCipher } from '../frame/cipher.ts';
import { allowOnly, chooseTagLength, requireBlocks } from '../frame/options.ts';
import { standalone } from '../frame/standalone.ts';
import { wholeMessage } from '../frame/whole-message.ts';
import { xorInto } from '../frame/xor.ts';
import { checkAad, MAX_IV_BYTES, verified } from './aead.ts';
import { createCmac, double } from './cmac.ts';

/** The RFC's bound, which counts the nonce. */
const MAX_PARTS = 126;

/** An absent aad and an empty one differ here: the empty one is a part. */
function readAad(aad: MessageOptions['aad']): Uint8Array[] {
  if (aad === undefined || aad === null) return [];
  return Array.from(Array.isArray(aad) ? aad : [aad], checkAad);
}

function compose([macBlock, counterBlock]: readonly BlockEngine[]): CipherEngine<readonly Uint8Array[]> {
  const cmac = createCmac(macBlock, 16);

  function tagOf(plaintext: Uint8Array, iv: Uint8Array, aad: readonly Uint8Array[]): Uint8Array {
    const parts = iv.length > 0 ? [...aad, iv] : aad;
    if (parts.length > MAX_PARTS) {
      throw new CipherloomError(
        'LIMIT',
        `SIV takes at most ${MAX_PARTS} parts of aad and IV together, got ${parts.length}`,
      );
    }
    const sum = parts.reduce((before, part) => xorInto(double(before), cmac.of(part)), cmac.of(new Uint8Array(16)));
    if (plaintext.length >= 16) return cmac.of(xorInto(new Uint8Array(plaintext), sum, plaintext.length - 16));
    const last = xorInto(double(sum), plaintext);
    last[plaintext.length] ^= 0x80;
    return cmac.of(last);
  }

  function apply(input: Uint8Array, tag: Uint8Array): Uint8Array {
    const first = new Uint8Array(tag);
    first[8] &= 0x7f;
    first[12] &= 0x7f;
    return applyKeystream(counterBlock, input, first, { endian: 'big', width: 16 });
  }

  return {
    encrypt(input, iv, aad) {
      const tag = tagOf(input, iv, aad);
      return concatBytes([tag, apply(input, tag)]);
    },
    decrypt(input, iv, aad) {
      const tag = input.subarray(0, 16);
      const plaintext = apply(input.subarray(16), tag);
      return verified(plaintext, tag, tagOf(plaintext, iv, aad));
    },
    destroy: cmac.destroy,
  };
}

const ivSizes = { min: 0, max: MAX_IV_BYTES, optional: true };

export const sivMode: Mode = {
  name: 'SIV',
  keyCount: 2,
  deterministic: true,
  configure(options, subject) {
    requireBlocks('SIV', subject, [16]);
    allowOnly('SIV', options, 'tagLength');
    return { tagLength: chooseTagLength('SIV', options, [16]), ivSize: 16, authenticated: true };
  },
  // A provider's engine takes one aad, where this mode's own takes a list.
  nativeMode: () => undefined,
  compose: (blocks) => compose(blocks) as CipherEngine<unknown>,
  create: (source, description) =>
    createCipher(source, description, wholeMessage(description, { ivSizes, readAad, tag: 'first' })),
};

/** The two blocks hold the first and second half of an SIV key. */
export const siv = (macBlock: BlockCipher, counterBlock: BlockCipher): FullCipher =>
  standalone(sivMode, [macBlock, counterBlock]);
