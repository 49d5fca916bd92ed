// A kernel sees its words in native order. These convert from the order of the message, and back.
import { BLOCK, WORD } from './kernel';

export function swap32(x: v128): v128 {
  return i8x16.shuffle(x, x, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

export function swap(x: v128): v128 {
  if (WORD === 2) return i8x16.shuffle(x, x, 1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14);
  return WORD === 4 ? swap32(x) : x;
}

export function copySwapped(to: usize, from: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 16) v128.store(to + at, swap(v128.load(from + at)));
}

function swapWord(x: u32): u32 {
  if (WORD === 2) return ((x & 0x00ff00ff) << 8) | ((x >> 8) & 0x00ff00ff);
  return WORD === 4 ? bswap<u32>(x) : x;
}

/** Word by word, since a load that spans several recent stores has to wait for them all. */
export function copyBlockSwapped(to: usize, from: usize): void {
  for (let at: usize = 0; at < BLOCK; at += 4) store<u32>(to + at, swapWord(load<u32>(from + at)));
}
