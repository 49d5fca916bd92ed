// A stream cipher's working state. A group is four blocks: 16 vectors, each with the same word of all four.
// It lies in memory, because x86 has too few registers for even one group and the temporaries.
import { SCRATCH } from './layout';

export const GROUP: usize = 256;

/** `group` counts in bytes from the first. */
export function loadWord(group: usize, word: usize): v128 {
  return v128.load(group + 16 * word, SCRATCH);
}

export function storeWord(group: usize, word: usize, value: v128): void {
  v128.store(group + 16 * word, value, SCRATCH);
}
