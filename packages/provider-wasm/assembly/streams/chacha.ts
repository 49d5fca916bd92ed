// The rounds of ChaCha (RFC 8439).
import { rotateByteLeft, rotateLeft, rotateTwoBytes } from '../lanes';
import { loadWord, storeWord } from '../word-groups';

export const COUNTER: usize = 12;

function quarter(group: usize, first: usize, second: usize, third: usize, fourth: usize): void {
  let b = loadWord(group, second);
  let a = i32x4.add(loadWord(group, first), b);
  let d = rotateTwoBytes(v128.xor(loadWord(group, fourth), a));
  let c = i32x4.add(loadWord(group, third), d);
  b = rotateLeft<v128>(v128.xor(b, c), 12);
  a = i32x4.add(a, b);
  storeWord(group, first, a);
  d = rotateByteLeft(v128.xor(d, a));
  storeWord(group, fourth, d);
  c = i32x4.add(c, d);
  storeWord(group, third, c);
  storeWord(group, second, rotateLeft<v128>(v128.xor(b, c), 7));
}

export function firstRound(group: usize): void {
  quarter(group, 0, 4, 8, 12);
  quarter(group, 1, 5, 9, 13);
  quarter(group, 2, 6, 10, 14);
  quarter(group, 3, 7, 11, 15);
}

export function secondRound(group: usize): void {
  quarter(group, 0, 5, 10, 15);
  quarter(group, 1, 6, 11, 12);
  quarter(group, 2, 7, 8, 13);
  quarter(group, 3, 4, 9, 14);
}
