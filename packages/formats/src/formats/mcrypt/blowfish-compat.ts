// mcrypt's `blowfish-compat` is Blowfish with each 32-bit word read and written little-endian.
import type { BlockCipher, Cipher, Padding, Registry } from '@cipherloom/core';
import { cbc, cfb, cfb8, ctr, ecb, ofb, ofb8 } from '@cipherloom/modes';

const MODES: Record<string, typeof cbc> = { ECB: ecb, CBC: cbc, CFB8: cfb8, OFB8: ofb8, CFB: cfb, OFB: ofb, CTR: ctr };

function swapWords(input: Uint8Array, output: Uint8Array): void {
  const [from, to] = [input, output].map((bytes) => new DataView(bytes.buffer, bytes.byteOffset, input.length));
  for (let at = 0; at < input.length; at += 4) to.setUint32(at, from.getUint32(at), true);
}

const swapped = (run: BlockCipher['encryptBlocks']) => (input: Uint8Array, output: Uint8Array) => {
  const blocks = output.subarray(0, input.length);
  swapWords(input, blocks);
  run(blocks, blocks);
  swapWords(blocks, blocks);
};

export function blowfishCompat(loom: Registry, key: Uint8Array, mode: string, padding?: Padding): Cipher {
  const block = loom.blockCipher('Blowfish', key);
  const littleEndian: BlockCipher = Object.create(block, {
    encryptBlocks: { value: swapped((input, output) => block.encryptBlocks(input, output)) },
    decryptBlocks: { value: swapped((input, output) => block.decryptBlocks(input, output)) },
  });
  const cipher = MODES[mode](littleEndian, { padding });
  const destroy = cipher.destroy.bind(cipher);
  // A mode leaves its block cipher to its owner.
  return Object.assign(cipher, {
    destroy() {
      destroy();
      block.destroy();
    },
  });
}
