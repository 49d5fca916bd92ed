// Rijndael's S-box is an inversion in GF(256) followed by an affine map (FIPS 197, section 5.1.1).
import { once } from '../../define.ts';
import { inverses, multiply, rotateByte } from '../../support/field.ts';
import { rotateLeft } from '../../support/words.ts';

export const MODULUS = 0x11b;

/** Where the tables of the last round start, after those of the others. */
export const LAST_ROUND = 1024;

/** Where the tables of decryption start, after those of encryption. */
export const INVERSE = 2048;

export const rijndaelBox: () => Uint8Array = /* @__PURE__ */ once(() =>
  inverses(MODULUS, 3).map((x) => x ^ rotateByte(x, 1) ^ rotateByte(x, 2) ^ rotateByte(x, 3) ^ rotateByte(x, 4) ^ 0x63),
);

/** Four sets of a table for each row: what a byte adds to its little-endian column in one round. */
export const rijndaelTables: () => Int32Array = /* @__PURE__ */ once(() => {
  const tables = new Int32Array(2 * INVERSE);
  const put = (at: number, byte: number, factors: readonly number[]): void => {
    const column = factors.reduce((word, factor, row) => word | (multiply(byte, factor, MODULUS) << (8 * row)), 0);
    for (let row = 0; row < 4; row++) {
      tables[at + 256 * row] = rotateLeft(column, 8 * row);
      tables[at + 256 * row + LAST_ROUND] = byte << (8 * row);
    }
  };
  rijndaelBox().forEach((y, x) => {
    put(x, y, [2, 1, 1, 3]);
    put(INVERSE + y, x, [14, 9, 13, 11]);
  });
  return tables;
});
