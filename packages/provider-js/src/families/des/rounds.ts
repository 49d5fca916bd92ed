// The rounds that DES and Triple DES share. The permutations between the passes of Triple DES cancel out.

import { readBig, rotateLeft, rotateRight, writeBig } from '../../support/words.ts';
import { desTables } from './tables.ts';

function mix(boxes: Int32Array, half: number, oddKey: number, evenKey: number): number {
  const odd = ((half >>> 4) | (half << 28)) ^ oddKey;
  const even = half ^ evenKey;
  // The boxes fill separate bits, so OR does as well as XOR. Mixing the two keeps the sum a shallow tree.
  return (
    (boxes[448 + (even & 63)] | boxes[320 + ((even >>> 8) & 63)]) ^
    (boxes[192 + ((even >>> 16) & 63)] | boxes[64 + ((even >>> 24) & 63)]) ^
    ((boxes[384 + (odd & 63)] | boxes[256 + ((odd >>> 8) & 63)]) ^
      (boxes[128 + ((odd >>> 16) & 63)] | boxes[(odd >>> 24) & 63]))
  );
}

function run(keys: Int32Array, first: number, input: Uint8Array, output: Uint8Array): void {
  const boxes = desTables();
  const end = first + (keys.length >> 1);
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at);
    let right = readBig(input, at + 4);

    // The initial permutation, as five exchanges of bits between the halves.
    let moved = ((left >>> 4) ^ right) & 0x0f0f0f0f;
    right ^= moved;
    left ^= moved << 4;
    moved = ((left >>> 16) ^ right) & 0x0000ffff;
    right ^= moved;
    left ^= moved << 16;
    moved = ((right >>> 2) ^ left) & 0x33333333;
    left ^= moved;
    right ^= moved << 2;
    moved = ((right >>> 8) ^ left) & 0x00ff00ff;
    left ^= moved;
    right ^= moved << 8;
    moved = ((left >>> 1) ^ right) & 0x55555555;
    right = rotateLeft(right ^ moved, 1);
    left = rotateLeft(left ^ (moved << 1), 1);

    for (let pass = first; pass < end; pass += 32) {
      for (let k = pass; k < pass + 32; k += 4) {
        left ^= mix(boxes, right, keys[k], keys[k + 1]);
        right ^= mix(boxes, left, keys[k + 2], keys[k + 3]);
      }
      moved = left;
      left = right;
      right = moved;
    }

    left = rotateRight(left, 1);
    right = rotateRight(right, 1);
    moved = ((left >>> 1) ^ right) & 0x55555555;
    right ^= moved;
    left ^= moved << 1;
    moved = ((right >>> 8) ^ left) & 0x00ff00ff;
    left ^= moved;
    right ^= moved << 8;
    moved = ((right >>> 2) ^ left) & 0x33333333;
    left ^= moved;
    right ^= moved << 2;
    moved = ((left >>> 16) ^ right) & 0x0000ffff;
    right ^= moved;
    left ^= moved << 16;
    moved = ((left >>> 4) ^ right) & 0x0f0f0f0f;
    writeBig(output, at, left ^ (moved << 4));
    writeBig(output, at + 4, right ^ moved);
  }
}

export const encrypt = (keys: Int32Array, input: Uint8Array, output: Uint8Array): void => run(keys, 0, input, output);

export const decrypt = (keys: Int32Array, input: Uint8Array, output: Uint8Array): void =>
  run(keys, keys.length >> 1, input, output);
