// Noekeon. `T` is a word of one block, or a vector with that word of four. A batch takes a round at a time.
import { and, not, or, rotateByteLeft, rotateByteRight, rotateLeft, withKey, xor } from '../lanes';
import { KEYS } from '../layout';
import { separateWords, storeTransposed } from '../transpose';

export const BLOCK: usize = 16;
export const WORD = 4;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 32;

/** The keys of one direction, with the round constants in them. */
const LENGTH: usize = 17 * 16;

function spread<T>(x: T): T {
  if (isVector<T>()) return xor<T>(x, <T>v128.xor(rotateByteLeft(<v128>x), rotateByteRight(<v128>x)));
  return xor<T>(x, xor<T>(rotateLeft<T>(x, 8), rotateLeft<T>(x, 24)));
}

/** Theta and a key, and then Gamma between the rotations of Pi1 and Pi2. The `last` round has only the first two. */
function round<T>(at: usize, k: usize, last: bool): void {
  let a = load<T>(at);
  let b = load<T>(at, sizeof<T>());
  let c = load<T>(at, 2 * sizeof<T>());
  let d = load<T>(at, 3 * sizeof<T>());
  const even = spread<T>(xor<T>(a, c));
  const odd = spread<T>(xor<T>(b, d));
  a = xor<T>(withKey<T>(a, k), odd);
  b = xor<T>(withKey<T>(b, k + 4), even);
  c = xor<T>(withKey<T>(c, k + 8), odd);
  d = xor<T>(withKey<T>(d, k + 12), even);
  if (!last) {
    c = rotateLeft<T>(c, 5);
    const first = rotateLeft<T>(d, 2);
    b = xor<T>(rotateLeft<T>(b, 1), not<T>(or<T>(first, c)));
    d = xor<T>(a, and<T>(c, b));
    c = xor<T>(xor<T>(c, first), xor<T>(b, d));
    b = xor<T>(b, not<T>(or<T>(d, c)));
    a = xor<T>(first, and<T>(c, b));
    b = rotateLeft<T>(b, 31);
    c = rotateLeft<T>(c, 27);
    d = rotateLeft<T>(d, 30);
  }
  store<T>(at, a);
  store<T>(at, b, sizeof<T>());
  store<T>(at, c, 2 * sizeof<T>());
  store<T>(at, d, 3 * sizeof<T>());
}

export function runBlock(at: usize, decrypting: bool): void {
  let k = decrypting ? KEYS + LENGTH : KEYS;
  for (const last = k + LENGTH - 16; k < last; k += 16) round<u32>(at, k, false);
  round<u32>(at, k, true);
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  const end = start + length;
  let k = decrypting ? KEYS + LENGTH : KEYS;
  for (let at = start; at < end; at += 64) separateWords(at, i32x4.splat(0));
  for (const last = k + LENGTH - 16; k < last; k += 16) {
    for (let at = start; at < end; at += 64) round<v128>(at, k, false);
  }
  for (let at = start; at < end; at += 64) {
    round<v128>(at, k, true);
    storeTransposed(at, v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
  }
}
