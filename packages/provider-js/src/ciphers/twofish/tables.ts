// The constants of the Twofish paper, sections 4.2 and 4.3.
import { once } from '../../define.ts';
import { decode } from '../../support/decode.ts';
import { multiply } from '../../support/field.ts';

/** The permutation q0, then q1. */
export const permutations: () => Uint8Array = /* @__PURE__ */ once(() =>
  decode([
    'qWez6AT9o3aakoB45N3ROA3GNZgY9+xsQ3U3JvoTlEjy0IswhFTfIxlbPVnzrqKCYwGDLtlRm3ym66W+FgzjYcCMOvVzLCULu06Ja1NqtPHh5r1F',
    '4vS2ZsyVA1bUHB7X+8OOtenPv7rqdzmvM8licYF5Ca0kzfnY5cW5TUQIhuehHartBnCy0kF7oBExwieQIPZg/5ZcsauenFIbX5MK75GFSe4tT487',
    'R4dtRtY+aWQqzssv/JcFeqx/1RpLDqdaKBQ/KYg8TAK42rAXVR+KfVfHjXS3xJ9yfhUiElgHmTRuUN5oZbzb+MioK0Dc/jKkyhAh8NNdDwBvnTZC',
    'Sl7B4HXzxvTbe/vIStPma0V96EvWMtj9N3Hx4TAP+BuH+gY/XrquW4oAvJ1twbEOgF3S1aCEBxS1kCyjsnNMVJJ0NlE4sL1a/GBilmxC9xB8KCeM',
    'E5WcxyRGO3DK44XLEdCTuKaDIP+fd8PMA28Iv0DnK+J5DKqCQTrqueSapJd+2noXZpShHT3w3rMLcqcc79FTPo8zJl/sdipJgYjuIcQa69nFOZnN',
    'rTGLARgj3R9OLflIT/JljnhcWBmN5ZhXZ38FZK9jtv71tzylzuloROBNQ2kpLqwVWagKnm5H3zQ1as/cIsnAm4nU7asSog1SuwIvqddhHrRQBPbC',
    'FiWGVlUJvpE=',
  ]),
);

const MDS_COLUMNS = [
  [0x01, 0x5b, 0xef, 0xef],
  [0xef, 0xef, 0x5b, 0x01],
  [0x5b, 0xef, 0x01, 0xef],
  [0x5b, 0x01, 0xef, 0x5b],
];

/** For each byte of a word: the last permutation of the function h, then that byte's column of the MDS matrix. */
export const mdsTables: () => Int32Array = /* @__PURE__ */ once(() => {
  const q = permutations();
  return new Int32Array(4 * 256).map((_, index) => {
    const byte = q[(index ^ 256) & 511];
    return MDS_COLUMNS[index >> 8].reduce(
      (word, factor, row) => word | (multiply(byte, factor, 0x169) << (8 * row)),
      0,
    );
  });
});
