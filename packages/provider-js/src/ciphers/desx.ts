// DESX (Rivest, 1984): DES between two masks. Weak: its blocks are 64 bits.
// The key is in OpenSSL's order: the DES key, the mask of the plaintext, the mask of the ciphertext.
import type { BlockDefinition } from '@cipherloom/core';
import { DESX } from '@cipherloom/core/ciphers';
import { defineCipher } from '../define.ts';
import { decrypt, encrypt } from '../families/des/rounds.ts';
import { desSchedule } from '../families/des/schedule.ts';

function mask(input: Uint8Array, output: Uint8Array, bytes: Uint8Array): void {
  for (let at = 0; at < input.length; at++) output[at] = input[at] ^ bytes[at & 7];
}

export const desx: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...DESX,
  technique: 'tables',
  expandKey: (key) => ({
    roundKeys: desSchedule(key.subarray(0, 8)),
    plainMask: new Uint8Array(key.subarray(8, 16)),
    cipherMask: new Uint8Array(key.subarray(16)),
  }),
  encrypt({ roundKeys, plainMask, cipherMask }, input, output) {
    mask(input, output, plainMask);
    encrypt(roundKeys, output, output);
    mask(output, output, cipherMask);
  },
  decrypt({ roundKeys, plainMask, cipherMask }, input, output) {
    mask(input, output, cipherMask);
    decrypt(roundKeys, output, output);
    mask(output, output, plainMask);
  },
});
