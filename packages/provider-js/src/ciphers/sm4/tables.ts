// SM4's S-box is an inversion in GF(256) between two affine maps.
import { once } from '../../define.ts';
import { inverses, rotateByte } from '../../support/field.ts';
import { rotateLeft, rotateRight } from '../../support/words.ts';

const affine = (x: number): number =>
  x ^ rotateByte(x, 1) ^ rotateByte(x, 3) ^ rotateByte(x, 6) ^ rotateByte(x, 7) ^ 0xd3;

export const sm4Box: () => Uint8Array = /* @__PURE__ */ once(() =>
  inverses(0x1f5, 2).map((_, x, inverse) => affine(inverse[affine(x)])),
);

/** For each byte of a word, most significant first: the S-box followed by the rounds' linear map. */
export const sm4Tables: () => Int32Array = /* @__PURE__ */ once(() => {
  const box = sm4Box();
  return new Int32Array(4 * 256).map((_, index) => {
    const word = rotateRight(box[index & 255] << 24, 8 * (index >> 8));
    return word ^ rotateLeft(word, 2) ^ rotateLeft(word, 10) ^ rotateLeft(word, 18) ^ rotateLeft(word, 24);
  });
});
