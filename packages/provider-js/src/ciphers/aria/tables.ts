// The S-boxes of ARIA (RFC 5794): that of AES, a second over the same field, and their inverses.
import { once } from '../../define.ts';
import { MODULUS, rijndaelBox } from '../../families/rijndael/tables.ts';
import { inverses, invertBox, multiply } from '../../support/field.ts';

/** What each bit of the power, from the lowest, adds to the second S-box. */
const COLUMNS = [0xac, 0xc5, 0x12, 0xcf, 0x5b, 0x5f, 0x85, 0xee];

const square = (byte: number): number => multiply(byte, byte, MODULUS);

/** An affine map of x to the power 247, which is the eighth power of its inverse. */
const secondBox = (): Uint8Array =>
  inverses(MODULUS, 3).map((inverse) => {
    const power = square(square(square(inverse)));
    return COLUMNS.reduce((sum, column, bit) => sum ^ (((power >> bit) & 1) * column), 0xe2);
  });

export interface Layer {
  /** The S-box for each byte of a word, from the highest, in that byte's place. */
  readonly plain: Int32Array;
  /** The same, copied to the three other places instead: the first step of diffusion. */
  readonly spread: Int32Array;
}

function layer(boxes: readonly Uint8Array[]): Layer {
  const plain = new Int32Array(4 * 256).map((_, at) => boxes[at >> 8][at & 255] << (24 - 8 * (at >> 8)));
  return { plain, spread: plain.map((word, at) => word ^ (boxes[at >> 8][at & 255] * 0x01010101)) };
}

/** The substitution layers of odd and even rounds. Each undoes the other. */
export const ariaLayers: () => { odd: Layer; even: Layer } = /* @__PURE__ */ once(() => {
  const boxes = [rijndaelBox(), secondBox()];
  const undoing = boxes.map(invertBox);
  return { odd: layer([...boxes, ...undoing]), even: layer([...undoing, ...boxes]) };
});
