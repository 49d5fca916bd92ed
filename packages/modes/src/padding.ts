import { CipherloomError, type Padding } from '@cipherloom/core';
import { didYouMean, normalizeName, randomBytes } from '@cipherloom/core/bytes';

export interface PaddingScheme {
  /** Whether a message of whole blocks gets one more. */
  readonly always: boolean;
  /** Absent where any size will do. */
  readonly maxBlockSize?: number;
  /** Writes the padding over zeroed bytes. */
  fill(padding: Uint8Array): void;
  /** The length of the padding in a last block, or -1 when it is malformed. Reads every byte either way. */
  measure(block: Uint8Array): number;
}

/** 1 when `a < b`, else 0, for small non-negative numbers and without a branch. */
const below = (a: number, b: number): number => (a - b) >>> 31;

/** Padding whose last byte is its length. `filler` gives the other bytes, or is absent when they are random. */
const counted = (filler?: (count: number) => number): PaddingScheme => ({
  always: true,
  maxBlockSize: 255,
  fill(padding) {
    if (filler) padding.fill(filler(padding.length));
    else padding.set(randomBytes(padding.length));
    padding[padding.length - 1] = padding.length;
  },
  measure(block) {
    const count = block[block.length - 1];
    let bad = below(count, 1) | below(block.length, count);
    if (filler) {
      const expected = filler(count);
      for (let back = 1; back < block.length; back++) {
        bad |= below(back, count) & below(0, block[block.length - 1 - back] ^ expected);
      }
    }
    return count | -bad;
  },
});

function countTrailing(block: Uint8Array, byte: number): number {
  let count = 0;
  for (let at = block.length - 1, unbroken = 1; at >= 0; at--) {
    unbroken &= below(block[at] ^ byte, 1);
    count += unbroken;
  }
  return count;
}

/** Padding that cannot be told from a message ending in the same byte. */
const repeated = (byte: number, always: boolean): PaddingScheme => ({
  always,
  fill: (padding) => padding.fill(byte),
  measure: (block) => countTrailing(block, byte),
});

const iso7816: PaddingScheme = {
  always: true,
  fill: (padding) => padding.fill(0x80, 0, 1),
  measure(block) {
    let marker = 0;
    for (const byte of block) marker = (marker & -below(byte, 1)) | byte;
    return (countTrailing(block, 0) + 1) | -below(0, marker ^ 0x80);
  },
};

export const PADDINGS: Readonly<Record<Padding, PaddingScheme | undefined>> = {
  pkcs7: counted((count) => count),
  none: undefined,
  iso7816,
  x923: counted(() => 0),
  iso10126: counted(),
  zero: repeated(0, false),
  'zero-always': repeated(0, true),
  // As Crypt::CBC pads: a message of whole blocks gets a block of spaces.
  space: repeated(0x20, true),
};

export function parsePadding(given: string, blockSize: number): Padding {
  const names = Object.keys(PADDINGS) as Padding[];
  // Java calls it PKCS5 at every block size.
  const wanted = normalizeName(given).replace('pkcs5', 'pkcs7');
  const padding = names.find((name) => normalizeName(name) === wanted);
  if (!padding)
    throw new CipherloomError('UNKNOWN_ALGORITHM', `Unknown padding "${given}".${didYouMean(given, names)}`);
  if (blockSize <= (PADDINGS[padding]?.maxBlockSize ?? blockSize)) return padding;
  throw new CipherloomError(
    'UNSUPPORTED',
    `${padding} counts in one byte, so it cannot pad ${blockSize}-byte blocks: use iso7816`,
  );
}
