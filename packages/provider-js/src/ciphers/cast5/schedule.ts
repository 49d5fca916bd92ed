import { readBig, writeBig } from '../../support/words.ts';
import { keyBoxes } from './tables.ts';

// RFC 2144, section 2.4, as positions in a state of 32 bytes: x0 to xF, then z0 to zF.

/** The word written, the word read, a byte for each of S5 to S8, and the byte for a fifth lookup. */
const STIRS = [
  [16, 0, 13, 15, 12, 14, 8],
  [20, 8, 16, 18, 17, 19, 10],
  [24, 12, 23, 22, 21, 20, 9],
  [28, 4, 26, 25, 27, 24, 11],
  [0, 24, 21, 23, 20, 22, 16],
  [4, 16, 0, 2, 1, 3, 18],
  [8, 20, 7, 6, 5, 4, 17],
  [12, 28, 10, 9, 11, 8, 19],
];

/** For each of 16 keys, the same five bytes. */
const PICKS = [
  [24, 25, 23, 22, 18],
  [26, 27, 21, 20, 22],
  [28, 29, 19, 18, 25],
  [30, 31, 17, 16, 28],
  [3, 2, 12, 13, 8],
  [1, 0, 14, 15, 13],
  [7, 6, 8, 9, 3],
  [5, 4, 10, 11, 7],
  [19, 18, 28, 29, 25],
  [17, 16, 30, 31, 28],
  [23, 22, 24, 25, 18],
  [21, 20, 26, 27, 22],
  [8, 9, 7, 6, 3],
  [10, 11, 5, 4, 7],
  [12, 13, 3, 2, 8],
  [14, 15, 1, 0, 13],
];

/** Where the schedule keeps its count of rounds. */
export const ROUND_COUNT = 32;

const cast5Rounds = (keySize: number): number => (keySize <= 10 ? 12 : 16);

/** 16 masking keys, 16 rotations, and the count of rounds. */
export function cast5Schedule(key: Uint8Array): Int32Array {
  const boxes = keyBoxes();
  const state = new Uint8Array(32);
  state.set(key);
  const lookUp = (bytes: readonly number[], from: number, fifthBox: number): number => {
    let sum = boxes[256 * fifthBox + state[bytes[from + 4]]];
    for (let box = 0; box < 4; box++) sum ^= boxes[256 * box + state[bytes[from + box]]];
    return sum;
  };

  const keys = new Int32Array(ROUND_COUNT + 1);
  for (let k = 0; k < 32; k += 4) {
    for (let word = 0; word < 4; word++) {
      const stir = STIRS[(k & 4) + word];
      writeBig(state, stir[0], readBig(state, stir[1]) ^ lookUp(stir, 2, word ^ 2));
    }
    for (let word = 0; word < 4; word++) keys[k + word] = lookUp(PICKS[(k & 12) + word], 0, word) & (k < 16 ? -1 : 31);
  }
  state.fill(0);
  keys[ROUND_COUNT] = cast5Rounds(key.length);
  return keys;
}
