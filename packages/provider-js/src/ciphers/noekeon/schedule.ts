import { bothDirections } from '../../define.ts';
import { readBig, rotateLeft, rotateRight } from '../../support/words.ts';

export const ROUNDS = 16;

export const spread = (word: number): number => word ^ rotateLeft(word, 8) ^ rotateRight(word, 8);

/** Theta is linear, so the key and each round constant move behind it. One loop then serves both directions. */
export function noekeonSchedule(key: Uint8Array): Int32Array {
  const [a, b, c, d] = [0, 4, 8, 12].map((at) => readBig(key, at));
  const keys = new Int32Array(8 * (ROUNDS + 1));
  const { forward, backward } = bothDirections(keys);
  for (let round = 0, constant = 0x80; round <= ROUNDS; round++) {
    const k = 4 * round;
    forward[k] = a ^ spread(b ^ d) ^ constant;
    forward[k + 1] = b ^ spread(constant);
    forward[k + 2] = c ^ spread(b ^ d);
    forward[k + 3] = d ^ spread(constant);
    const mirror = 4 * ROUNDS - k;
    backward[mirror] = a ^ constant;
    backward[mirror + 1] = b ^ spread(a ^ c);
    backward[mirror + 2] = c;
    backward[mirror + 3] = d ^ spread(a ^ c);
    constant = (constant << 1) ^ (constant & 0x80 ? 0x11b : 0);
  }
  return keys;
}
