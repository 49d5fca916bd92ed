import { rotateHalf } from '../../support/halves.ts';

export const ROUNDS = 8;
const CONSTANTS = [0x0123, 0x4567, 0x89ab, 0xcdef, 0xfedc, 0xba98, 0x7654, 0x3210];

/** Eight to a round: KL1, KL2, then KO and KI for each of the three FI. */
export function kasumiSchedule(key: Uint8Array): Uint16Array {
  const plain = (index: number): number => (key[2 * (index & 7)] << 8) | key[2 * (index & 7) + 1];
  const masked = (index: number): number => plain(index) ^ CONSTANTS[index & 7];
  const keys = new Uint16Array(8 * ROUNDS);
  for (let round = 0; round < ROUNDS; round++) {
    const k = 8 * round;
    keys[k] = rotateHalf(plain(round), 1);
    keys[k + 1] = masked(round + 2);
    keys[k + 2] = rotateHalf(plain(round + 1), 5);
    keys[k + 3] = masked(round + 4);
    keys[k + 4] = rotateHalf(plain(round + 5), 8);
    keys[k + 5] = masked(round + 3);
    keys[k + 6] = rotateHalf(plain(round + 6), 13);
    keys[k + 7] = masked(round + 7);
  }
  return keys;
}
