// Serpent. `T` is a word of one block, or a vector with that word of four. A batch takes a round at a time.

import { broadcast, rotateLeft, shiftLeft, withKey, xor } from '../lanes';
import { KEYS } from '../layout';
import { substitute, unsubstitute } from '../serpent-boxes.generated';
import { joinWords, separateWords } from '../transpose';

export const BLOCK: usize = 16;
export const WORD = 1;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 32;

/** The linear transformation that ends the round before, if `mixing`, and then a key and an S-box. */
function forward<T>(at: usize, box: i32, mixing: bool, k0: T, k1: T, k2: T, k3: T): void {
  let a = load<T>(at);
  let b = load<T>(at, sizeof<T>());
  let c = load<T>(at, 2 * sizeof<T>());
  let d = load<T>(at, 3 * sizeof<T>());
  if (mixing) {
    a = rotateLeft<T>(a, 13);
    c = rotateLeft<T>(c, 3);
    b = rotateLeft<T>(xor<T>(xor<T>(b, a), c), 1);
    d = rotateLeft<T>(xor<T>(xor<T>(d, c), shiftLeft<T>(a, 3)), 7);
    a = rotateLeft<T>(xor<T>(xor<T>(a, b), d), 5);
    c = rotateLeft<T>(xor<T>(xor<T>(c, d), shiftLeft<T>(b, 7)), 22);
  }
  substitute<T>(box, at, xor<T>(a, k0), xor<T>(b, k1), xor<T>(c, k2), xor<T>(d, k3));
}

/** The key of the round after, then the inverse linear transformation if `mixing`, and an inverse S-box. */
function backward<T>(at: usize, box: i32, mixing: bool, k0: T, k1: T, k2: T, k3: T): void {
  let a = xor<T>(load<T>(at), k0);
  let b = xor<T>(load<T>(at, sizeof<T>()), k1);
  let c = xor<T>(load<T>(at, 2 * sizeof<T>()), k2);
  let d = xor<T>(load<T>(at, 3 * sizeof<T>()), k3);
  if (mixing) {
    c = xor<T>(rotateLeft<T>(c, 10), xor<T>(d, shiftLeft<T>(b, 7)));
    a = xor<T>(rotateLeft<T>(a, 27), xor<T>(b, d));
    d = xor<T>(rotateLeft<T>(d, 25), xor<T>(c, shiftLeft<T>(a, 3)));
    b = xor<T>(rotateLeft<T>(b, 31), xor<T>(a, c));
    c = rotateLeft<T>(c, 29);
    a = rotateLeft<T>(a, 19);
  }
  unsubstitute<T>(box, at, a, b, c, d);
}

/** Step `index` of the eight whose keys start at `keys`. */
function round<T>(start: usize, end: usize, keys: usize, index: i32, mixing: bool, decrypting: bool): void {
  const box = decrypting ? 7 - index : index;
  const k = keys + 16 * box + (decrypting ? 16 : 0);
  const k0 = broadcast<T>(k);
  const k1 = broadcast<T>(k + 4);
  const k2 = broadcast<T>(k + 8);
  const k3 = broadcast<T>(k + 12);
  let at = start;
  do {
    if (decrypting) backward<T>(at, box, mixing, k0, k1, k2, k3);
    else forward<T>(at, box, mixing, k0, k1, k2, k3);
    at += 4 * sizeof<T>();
  } while (isVector<T>() ? at < end : false);
}

function rounds<T>(at: usize, end: usize, decrypting: bool): void {
  for (let done: usize = 0; done < 512; done += 128) {
    const keys = KEYS + (decrypting ? 384 - done : done);
    round<T>(at, end, keys, 0, done > 0, decrypting);
    round<T>(at, end, keys, 1, true, decrypting);
    round<T>(at, end, keys, 2, true, decrypting);
    round<T>(at, end, keys, 3, true, decrypting);
    round<T>(at, end, keys, 4, true, decrypting);
    round<T>(at, end, keys, 5, true, decrypting);
    round<T>(at, end, keys, 6, true, decrypting);
    round<T>(at, end, keys, 7, true, decrypting);
  }
}

export function runBlock(at: usize, decrypting: bool): void {
  if (decrypting) rounds<u32>(at, at + BLOCK, true);
  else rounds<u32>(at, at + BLOCK, false);
  const lastKey: usize = decrypting ? KEYS : KEYS + 512;
  for (let word: usize = 0; word < 16; word += 4)
    store<u32>(at + word, withKey<u32>(load<u32>(at + word), lastKey + word));
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  const end = start + length;
  for (let at = start; at < end; at += 64) separateWords(at, i32x4.splat(0));
  if (decrypting) rounds<v128>(start, end, true);
  else rounds<v128>(start, end, false);
  for (let at = start; at < end; at += 64) joinWords(at, 0, decrypting ? KEYS : KEYS + 512);
}
