// The rounds of Salsa20 (Bernstein, 2005).
import { rotateLeft } from '../lanes';
import { loadWord, storeWord } from '../word-groups';

export const COUNTER: usize = 8;

function mix(word: v128, x: v128, y: v128, bits: i32): v128 {
  return v128.xor(word, rotateLeft<v128>(i32x4.add(x, y), bits));
}

function quarter(group: usize, first: usize, second: usize, third: usize, fourth: usize): void {
  const a = loadWord(group, first);
  let d = loadWord(group, fourth);
  const b = mix(loadWord(group, second), a, d, 7);
  storeWord(group, second, b);
  const c = mix(loadWord(group, third), b, a, 9);
  storeWord(group, third, c);
  d = mix(d, c, b, 13);
  storeWord(group, fourth, d);
  storeWord(group, first, mix(a, d, c, 18));
}

export function firstRound(group: usize): void {
  quarter(group, 0, 4, 8, 12);
  quarter(group, 5, 9, 13, 1);
  quarter(group, 10, 14, 2, 6);
  quarter(group, 15, 3, 7, 11);
}

export function secondRound(group: usize): void {
  quarter(group, 0, 1, 2, 3);
  quarter(group, 5, 6, 7, 4);
  quarter(group, 10, 11, 8, 9);
  quarter(group, 15, 12, 13, 14);
}
