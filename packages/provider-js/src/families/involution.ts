// The S-box that Anubis and Khazad share since their tweak. It is its own inverse, and so are their matrices.
import { once } from '../define.ts';
import { decode } from '../support/decode.ts';
import { multiply } from '../support/field.ts';

const BOX = [
  'ulQvdFPT0k1QrI2/cFKaTOrVl9EzUVum3kiomdsyt/zjnpGb4rtBbqXLa5Wh87ECzMQdFMNj2l1f3H3Nf1psXPcm/+3onW+OGaDwiQ8Hr/sIFQ0E',
  'AWTfdnndPRY/N204uXPpNVVxe4xyiPYqPl4nRgxlaGEDwVfW2VjYZtc6yDz6lqeY7LjHrmlLq6lnCkfytSLl7r4rgRKDGw4j9UUhzkks+ea2KBeC',
  'Gov+ignJh07hLuTg65CkHoVgACX08ZQL53XvNDHU0IZ+rf0pMDuf+MYTBgXFEXd8eng2HDlZGFazsCQgspKjwERiELSEQ5PCSr2PLbycakDPooBP',
  'H8qqQg==',
];

export const involution: () => Uint8Array = /* @__PURE__ */ once(() => decode(BOX));

export const times = (byte: number, factor: number): number => multiply(byte, factor, 0x11d);

/** The S-box, then the Hadamard matrix with this first row: 256 words for each byte of a word, from the highest. */
export function hadamardTable(row: readonly number[]): Int32Array {
  const box = involution();
  return new Int32Array(4 * 256).map((_, index) => {
    let word = 0;
    for (let column = 0; column < 4; column++) word = (word << 8) | times(box[index & 255], row[column ^ (index >> 8)]);
    return word;
  });
}
