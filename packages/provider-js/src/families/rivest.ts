// The key schedule that RC5 and RC6 share, for 32-bit words.
import { rotateLeft } from '../support/words.ts';

const P32 = 0xb7e15163;
const Q32 = 0x9e3779b9;

export function expandRivestKey(key: Uint8Array, count: number): Int32Array {
  const words = new Int32Array(Math.ceil(key.length / 4));
  for (let at = 0; at < key.length; at++) words[at >>> 2] |= key[at] << (8 * (at & 3));
  const keys = new Int32Array(count);
  for (let k = 0; k < count; k++) keys[k] = P32 + Math.imul(k, Q32);

  const steps = 3 * Math.max(count, words.length);
  for (let step = 0, a = 0, b = 0; step < steps; step++) {
    a = rotateLeft(keys[step % count] + a + b, 3);
    b = rotateLeft(words[step % words.length] + a + b, a + b);
    keys[step % count] = a;
    words[step % words.length] = b;
  }
  words.fill(0);
  return keys;
}
