// The S-box of AES as maps of one nibble, so that each fits in a vector. The method is from Hamburg's "Accelerating
// AES with Vector Permute Instructions" (2009), and assembly/aes-block.ts applies the maps.
//
// Take t outside the subfield GF(16), and its conjugate t', with t + t' = t t' = a. A byte is then i t + j t', with
// i and j in the subfield. With k = i + j, p = j + 1 / (1/i + a/k) and q = i + 1 / (1/j + a/k), the byte's inverse is
// (t' + 1) / (a^2 p) + (t + 1) / (a^2 q).
import { inverses, multiply, rijndaelBox } from '@cipherloom/provider-js/internal';

const MODULUS = 0x11b;
const GENERATOR = 3;

/** Stands for 1 / 0. It survives an XOR with a nibble, and as an index it picks zero. */
const INFINITY = 0x80;

const NIBBLES = Array.from({ length: 16 }, (_, nibble) => nibble);

const times = (x: number, y: number): number => multiply(x, y, MODULUS);
const conjugate = (x: number): number => [1, 2, 3, 4].reduce((power) => times(power, power), x);
const norm = (x: number): number => times(x, conjugate(x));

/** Seven vectors for the S-box, and seven for its inverse. */
export function aesBoxMaps(): Uint8Array {
  const reciprocal = inverses(MODULUS, GENERATOR);
  const over = (x: number, y: number): number => times(x, reciprocal[y]);

  // A nibble stands for a polynomial in a generator of the subfield.
  const subfield = NIBBLES.map((nibble) =>
    [3, 2, 1, 0].reduce((sum, bit) => times(sum, norm(GENERATOR)) ^ ((nibble >> bit) & 1), 0),
  );
  const t = reciprocal.findIndex((_, x) => x > 0 && (x ^ conjugate(x)) === norm(x));
  const a = norm(t);

  /** For each byte, i in the high nibble and k in the low. */
  const coordinates = new Uint8Array(256);
  for (const i of NIBBLES) {
    for (const j of NIBBLES) coordinates[times(subfield[i], t) ^ times(subfield[j], t ^ a)] = (i << 4) | (i ^ j);
  }

  const quotients = (x: number): number[] => subfield.map((y) => (y ? subfield.indexOf(over(x, y)) : INFINITY));

  /** For a box that inverts between two affine maps. */
  function maps(before: (x: number) => number, after: (x: number) => number): number[] {
    const shares = (x: number): number[] => subfield.map((y) => after(over(over(x, times(a, a)), y)) ^ after(0));
    return [
      ...NIBBLES.map((low) => coordinates[before(low)]),
      ...NIBBLES.map((high) => coordinates[before(high << 4) ^ before(0)]),
      ...quotients(1),
      ...quotients(a),
      ...shares(t ^ a ^ 1),
      ...shares(t ^ 1),
      ...NIBBLES.map(() => after(0)),
    ];
  }

  const box = rijndaelBox();
  const same = (x: number): number => x;
  return Uint8Array.of(...maps(same, (x) => box[reciprocal[x]]), ...maps((x) => reciprocal[box.indexOf(x)], same));
}
