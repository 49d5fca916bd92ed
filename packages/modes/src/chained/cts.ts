// CBC with ciphertext stealing (addendum to NIST SP 800-38A). The variants differ in the order of the last two blocks.
import {
  type BlockCipher,
  type CipherDescription,
  CipherloomError,
  type FullCipher,
  type Mode,
} from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { createCipher, type Direction, type Steps } from '../frame/cipher.ts';
import { allowOnly, requireBlocks } from '../frame/options.ts';
import { standalone } from '../frame/standalone.ts';
import { roundUp } from '../frame/xor.ts';
import { cbcChain, composeCbc } from './cbc.ts';
import { chainOperation, type Framing } from './chain.ts';

/** Whether the last two blocks trade places, given whether the final one is partial. */
type Swaps = (partial: boolean) => boolean;

function* steal(
  { name, blockSize }: CipherDescription,
  swaps: Swaps,
  direction: Direction,
  data: Uint8Array,
  iv: Uint8Array,
): Steps {
  if (data.length < blockSize) {
    throw new CipherloomError('INVALID_INPUT', `${name} needs at least ${blockSize} bytes, got ${data.length}`);
  }
  if (data.length === blockSize) return yield [data, iv];
  const padded = new Uint8Array(roundUp(data.length, blockSize));
  const lastTwo = padded.length - 2 * blockSize;
  const tail = data.length - lastTwo - blockSize;
  const swapped = swaps(tail < blockSize);
  padded.set(data);

  if (direction === 'encrypt') {
    const output = yield [padded, iv];
    const ending = [output.subarray(lastTwo, lastTwo + tail), output.subarray(-blockSize)];
    return concatBytes([output.subarray(0, lastTwo), ...(swapped ? ending.reverse() : ending)]);
  }

  const shortened = swapped ? data.subarray(-tail) : data.subarray(lastTwo, lastTwo + tail);
  const last = swapped ? data.subarray(lastTwo, lastTwo + blockSize) : data.subarray(-blockSize);
  // The padding was zero, so the last block decrypts to the stolen bytes in its place.
  padded.set(yield [last, new Uint8Array(blockSize)], lastTwo);
  padded.set(shortened, lastTwo);
  padded.set(last, lastTwo + blockSize);
  return (yield [padded, iv]).subarray(0, data.length);
}

function stealing(description: CipherDescription, swaps: Swaps): Framing {
  const { blockSize } = description;
  return {
    holdBack: (_direction, length) => Math.min(length, blockSize + (length % blockSize || blockSize)),
    finish: (direction, data, iv) => steal(description, swaps, direction, data, iv),
  };
}

function stealingMode(variant: string, aliases: readonly string[], swaps: Swaps): Mode {
  const name = `CBC-${variant}`;
  return {
    name,
    aliases: [variant, ...aliases],
    configure(options, subject) {
      requireBlocks(name, subject);
      allowOnly(name, options);
      return { ivSize: subject.blockSize, authenticated: false };
    },
    nativeMode: () => 'CBC',
    compose: composeCbc,
    create: (source, description) =>
      createCipher(source, description, chainOperation(description, cbcChain, stealing(description, swaps))),
  };
}

/** OpenSSL's `cbc-cts`. */
export const cbcCs1Mode: Mode = /* @__PURE__ */ stealingMode('CS1', ['CBC-CTS'], () => false);

export const cbcCs2Mode: Mode = /* @__PURE__ */ stealingMode('CS2', [], (partial) => partial);

/** Java's and Kerberos's CTS. */
export const cbcCs3Mode: Mode = /* @__PURE__ */ stealingMode('CS3', ['CTS'], () => true);

export const cbcCs1 = (block: BlockCipher): FullCipher => standalone(cbcCs1Mode, [block]);

export const cbcCs2 = (block: BlockCipher): FullCipher => standalone(cbcCs2Mode, [block]);

export const cbcCs3 = (block: BlockCipher): FullCipher => standalone(cbcCs3Mode, [block]);
