// noble stops one block short of ChaCha20's last, number 2^32 - 1. OpenSSL's IVs start the counter anywhere and run
// through that block, so it alone is computed here (RFC 8439, section 2.3).
import { chacha20 } from '@noble/ciphers/chacha.js';
import type { Keystream } from './engines.ts';

const LAST_BLOCK = 2 ** 32 - 1;
const BLOCK_BYTES = 64;

/** The words that each quarter round mixes: four columns, then four diagonals. */
const QUARTERS = [
  [0, 4, 8, 12],
  [1, 5, 9, 13],
  [2, 6, 10, 14],
  [3, 7, 11, 15],
  [0, 5, 10, 15],
  [1, 6, 11, 12],
  [2, 7, 8, 13],
  [3, 4, 9, 14],
];

function lastBlock(key: Uint8Array, iv: Uint8Array): Uint8Array {
  const block = new Uint8Array(BLOCK_BYTES).fill(0xff);
  block.set(new TextEncoder().encode('expand 32-byte k'));
  block.set(key, 16);
  block.set(iv, 52);
  const view = new DataView(block.buffer);
  const words = new Uint32Array(16).map((_, index) => view.getUint32(4 * index, true));
  function mix(sum: number, addend: number, rotated: number, bits: number): void {
    words[sum] += words[addend];
    const word = words[rotated] ^ words[sum];
    words[rotated] = (word << bits) | (word >>> -bits);
  }
  for (let round = 0; round < 20; round += 2) {
    for (const [a, b, c, d] of QUARTERS) {
      mix(a, b, d, 16);
      mix(c, d, b, 12);
      mix(a, b, d, 8);
      mix(c, d, b, 7);
    }
  }
  for (const [index, word] of words.entries()) view.setUint32(4 * index, view.getUint32(4 * index, true) + word, true);
  words.fill(0);
  return block;
}

export const chacha20ToLastBlock: Keystream = (key, iv, input, output, block) => {
  const split = (LAST_BLOCK - block) * BLOCK_BYTES;
  if (input.length <= split) return chacha20(key, iv, input, output, block);
  const result = output ?? new Uint8Array(input.length);
  if (split > 0) chacha20(key, iv, input.subarray(0, split), result.subarray(0, split), block);
  const keystream = lastBlock(key, iv);
  for (let at = split; at < input.length; at++) result[at] = input[at] ^ keystream[at - split];
  keystream.fill(0);
  return result;
};
