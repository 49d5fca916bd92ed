// XTS (IEEE 1619, NIST SP 800-38E) for disk sectors. A message is one data unit, and the IV is its tweak.
import {
  type BlockCipher,
  type BlockEngine,
  type CipherEngine,
  CipherloomError,
  type FullCipher,
  type Mode,
} from '@cipherloom/core';
import { equalBytes } from '@cipherloom/core/bytes';
import { createCipher } from './frame/cipher.ts';
import { runMasked } from './frame/masked.ts';
import { allowOnly, requireBlocks } from './frame/options.ts';
import { standalone } from './frame/standalone.ts';
import { wholeMessage } from './frame/whole-message.ts';
import { viewOf } from './frame/xor.ts';

/** Writes out a little-endian tweak and its successive doublings. */
function tweaksFrom(first: Uint8Array): (masks: Uint8Array) => void {
  const tweak = Int32Array.from([0, 4, 8, 12], (at) => viewOf(first).getInt32(at, true));
  return (masks) => {
    const view = viewOf(masks);
    for (let at = 0; at < masks.length; at += 16) {
      let carry = 0x87 & (tweak[3] >> 31);
      for (let word = 0; word < 4; word++) {
        const value = tweak[word];
        view.setInt32(at + 4 * word, value, true);
        tweak[word] = (value << 1) ^ carry;
        carry = value >>> 31;
      }
    }
  };
}

function compose([block, tweakBlock]: readonly BlockEngine[]): CipherEngine {
  function apply(encrypting: boolean, input: Uint8Array, iv: Uint8Array): Uint8Array {
    const first = new Uint8Array(16);
    tweakBlock.encryptBlocks(iv, first);
    const nextTweaks = tweaksFrom(first);
    const output = new Uint8Array(input);
    const tail = input.length % 16;
    const regular = tail > 0 ? input.length - tail - 16 : input.length;
    runMasked(block, encrypting, output.subarray(0, regular), nextTweaks);
    if (tail === 0) return output;

    // The last whole block runs twice, trading its first bytes with the tail in between.
    const tweaks = [new Uint8Array(16), new Uint8Array(16)];
    for (const tweak of tweaks) nextTweaks(tweak);
    if (!encrypting) tweaks.reverse();
    const lastWhole = output.subarray(regular, regular + 16);
    runMasked(block, encrypting, lastWhole, (mask) => mask.set(tweaks[0]));
    output.copyWithin(regular + 16, regular, regular + tail);
    lastWhole.set(input.subarray(-tail));
    runMasked(block, encrypting, lastWhole, (mask) => mask.set(tweaks[1]));
    return output;
  }
  return { encrypt: (input, iv) => apply(true, input, iv), decrypt: (input, iv) => apply(false, input, iv) };
}

export const xtsMode: Mode = {
  name: 'XTS',
  keyCount: 2,
  configure(options, subject) {
    requireBlocks('XTS', subject, [16]);
    allowOnly('XTS', options);
    return { ivSize: 16, authenticated: false };
  },
  checkKey(key) {
    if (!equalBytes(key.subarray(0, key.length / 2), key.subarray(key.length / 2))) return;
    throw new CipherloomError(
      'INVALID_KEY',
      "The halves of an XTS key must differ. Such a key only decrypts, and only with policy: 'legacy'",
    );
  },
  decryptsWithRefusedKeys: true,
  compose,
  create: (source, description) =>
    createCipher(source, description, wholeMessage(description, { minBytes: 16, maxBytes: () => 16 * 2 ** 20 })),
};

/** The two blocks hold the first and second half of an XTS key. */
export const xts = (dataBlock: BlockCipher, tweakBlock: BlockCipher): FullCipher =>
  standalone(xtsMode, [dataBlock, tweakBlock]);
