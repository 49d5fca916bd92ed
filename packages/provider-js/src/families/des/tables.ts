// The tables of FIPS 46-3. Bits are numbered from 1, most significant first, as there.
import { once } from '../../define.ts';
import { rotateLeft } from '../../support/words.ts';

/** Four rows of sixteen hex digits each. */
export const DES_BOXES: readonly string[] = [
  'e4d12fb83a6c59070f74e2d1a6cb953841e8d62bfc973a50fc8249175b3ea06d',
  'f18e6b34972dc05a3d47f28ec01a69b50e7ba4d158c6932fd8a13f42b67c05e9',
  'a09e63f51dc7b428d709346a285ecbf1d6498f30b12c5ae71ad069874fe3b52c',
  '7de3069a1285bc4fd8b56f03472c1ae9a690cb7df13e52843f06a1d8945bc72e',
  '2c417ab6853fd0e9eb2c47d150fa3986421bad78f9c5630eb8c71e2d6f09a453',
  'c1af92680d34e75baf427c9561de0b389ef528c3704a1db6432c95fabe17608d',
  '4b2ef08d3c975a61d0b7491ae35c2f8614bdc37eaf6805926bd814a7950fe23c',
  'd2846fb1a93e50c71fd8a374c56b0e927b419ce206adf35821e74a8dfc90356b',
];

export const DES_P: readonly number[] = [
  16, 7, 20, 21, 29, 12, 28, 17, 1, 15, 23, 26, 5, 18, 31, 10, 2, 8, 24, 14, 32, 27, 3, 9, 19, 13, 30, 6, 22, 11, 4, 25,
];

export const PC1: readonly number[] = [
  57, 49, 41, 33, 25, 17, 9, 1, 58, 50, 42, 34, 26, 18, 10, 2, 59, 51, 43, 35, 27, 19, 11, 3, 60, 52, 44, 36, 63, 55,
  47, 39, 31, 23, 15, 7, 62, 54, 46, 38, 30, 22, 14, 6, 61, 53, 45, 37, 29, 21, 13, 5, 28, 20, 12, 4,
];

const PC2 = [
  14, 17, 11, 24, 1, 5, 3, 28, 15, 6, 21, 10, 23, 19, 12, 4, 26, 8, 16, 7, 27, 20, 13, 2, 41, 52, 31, 37, 47, 55, 30,
  40, 51, 45, 33, 48, 44, 49, 39, 56, 34, 53, 46, 42, 50, 36, 29, 32,
];

export const SHIFTS: readonly number[] = [1, 1, 2, 2, 2, 2, 2, 2, 1, 2, 2, 2, 2, 2, 2, 1];

/** Eight tables of 64 words: each S-box followed by P, and rotated left by one as the rounds keep their halves. */
export const desTables: () => Int32Array = /* @__PURE__ */ once(() =>
  new Int32Array(8 * 64).map((_, index) => {
    const box = index >> 6;
    const cell = (index & 32) | ((index & 1) << 4) | ((index >> 1) & 15);
    const word = Number.parseInt(DES_BOXES[box][cell], 16) << (28 - 4 * box);
    let permuted = 0;
    for (const bit of DES_P) permuted = (permuted << 1) | ((word >>> (32 - bit)) & 1);
    return rotateLeft(permuted, 1);
  }),
);

/**
 * PC-2 by nibble: for each of the 14 nibbles of C and D and each of its values, its share of a round key.
 * A round key is two words with six bits to a byte: S-boxes 1, 3, 5, 7 and then 2, 4, 6, 8.
 */
export const roundKeyShares: () => Int32Array = /* @__PURE__ */ once(() => {
  const shares = new Int32Array(14 * 16 * 2);
  PC2.forEach((source, target) => {
    const box = Math.floor(target / 6);
    const bit = 1 << (29 - 8 * (box >> 1) - (target % 6));
    for (let value = 0; value < 16; value++) {
      if (value & (8 >> ((source - 1) & 3))) shares[32 * ((source - 1) >> 2) + 2 * value + (box & 1)] |= bit;
    }
  });
  return shares;
});
