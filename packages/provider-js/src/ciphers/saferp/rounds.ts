// The rounds of SAFER+. Each byte of the block has a variable, which is several times faster than an array.
// Sums are left to grow within a round, and cut to a byte where they index a table or are stored.
import { saferBoxes } from '../../families/safer/tables.ts';

export function encrypt(keys: Uint8Array, input: Uint8Array, output: Uint8Array): void {
  const { exp, log } = saferBoxes();
  const last = keys.length - 16;
  for (let at = 0; at < input.length; at += 16) {
    let x0 = input[at];
    let x1 = input[at + 1];
    let x2 = input[at + 2];
    let x3 = input[at + 3];
    let x4 = input[at + 4];
    let x5 = input[at + 5];
    let x6 = input[at + 6];
    let x7 = input[at + 7];
    let x8 = input[at + 8];
    let x9 = input[at + 9];
    let x10 = input[at + 10];
    let x11 = input[at + 11];
    let x12 = input[at + 12];
    let x13 = input[at + 13];
    let x14 = input[at + 14];
    let x15 = input[at + 15];
    for (let k = 0; k < last; k += 32) {
      x0 = exp[(x0 ^ keys[k]) & 255] + keys[k + 16];
      x1 = log[(x1 + keys[k + 1]) & 255] ^ keys[k + 17];
      x2 = log[(x2 + keys[k + 2]) & 255] ^ keys[k + 18];
      x3 = exp[(x3 ^ keys[k + 3]) & 255] + keys[k + 19];
      x4 = exp[(x4 ^ keys[k + 4]) & 255] + keys[k + 20];
      x5 = log[(x5 + keys[k + 5]) & 255] ^ keys[k + 21];
      x6 = log[(x6 + keys[k + 6]) & 255] ^ keys[k + 22];
      x7 = exp[(x7 ^ keys[k + 7]) & 255] + keys[k + 23];
      x8 = exp[(x8 ^ keys[k + 8]) & 255] + keys[k + 24];
      x9 = log[(x9 + keys[k + 9]) & 255] ^ keys[k + 25];
      x10 = log[(x10 + keys[k + 10]) & 255] ^ keys[k + 26];
      x11 = exp[(x11 ^ keys[k + 11]) & 255] + keys[k + 27];
      x12 = exp[(x12 ^ keys[k + 12]) & 255] + keys[k + 28];
      x13 = log[(x13 + keys[k + 13]) & 255] ^ keys[k + 29];
      x14 = log[(x14 + keys[k + 14]) & 255] ^ keys[k + 30];
      x15 = exp[(x15 ^ keys[k + 15]) & 255] + keys[k + 31];
      // Four levels of the pseudo-Hadamard transform, with the Armenian shuffle between them.
      for (let level = 0; ; level++) {
        x1 += x0;
        x0 += x1;
        x3 += x2;
        x2 += x3;
        x5 += x4;
        x4 += x5;
        x7 += x6;
        x6 += x7;
        x9 += x8;
        x8 += x9;
        x11 += x10;
        x10 += x11;
        x13 += x12;
        x12 += x13;
        x15 += x14;
        x14 += x15;
        if (level === 3) break;
        let held = x0;
        x0 = x8;
        x8 = x10;
        x10 = x14;
        x14 = x4;
        x4 = x2;
        x2 = x12;
        x12 = held;
        held = x1;
        x1 = x11;
        x11 = x13;
        x13 = x7;
        x7 = x5;
        x5 = held;
        held = x3;
        x3 = x15;
        x15 = held;
      }
    }
    output[at] = x0 ^ keys[last];
    output[at + 1] = x1 + keys[last + 1];
    output[at + 2] = x2 + keys[last + 2];
    output[at + 3] = x3 ^ keys[last + 3];
    output[at + 4] = x4 ^ keys[last + 4];
    output[at + 5] = x5 + keys[last + 5];
    output[at + 6] = x6 + keys[last + 6];
    output[at + 7] = x7 ^ keys[last + 7];
    output[at + 8] = x8 ^ keys[last + 8];
    output[at + 9] = x9 + keys[last + 9];
    output[at + 10] = x10 + keys[last + 10];
    output[at + 11] = x11 ^ keys[last + 11];
    output[at + 12] = x12 ^ keys[last + 12];
    output[at + 13] = x13 + keys[last + 13];
    output[at + 14] = x14 + keys[last + 14];
    output[at + 15] = x15 ^ keys[last + 15];
  }
}

export function decrypt(keys: Uint8Array, input: Uint8Array, output: Uint8Array): void {
  const { exp, log } = saferBoxes();
  const last = keys.length - 16;
  for (let at = 0; at < input.length; at += 16) {
    let x0 = input[at] ^ keys[last];
    let x1 = input[at + 1] - keys[last + 1];
    let x2 = input[at + 2] - keys[last + 2];
    let x3 = input[at + 3] ^ keys[last + 3];
    let x4 = input[at + 4] ^ keys[last + 4];
    let x5 = input[at + 5] - keys[last + 5];
    let x6 = input[at + 6] - keys[last + 6];
    let x7 = input[at + 7] ^ keys[last + 7];
    let x8 = input[at + 8] ^ keys[last + 8];
    let x9 = input[at + 9] - keys[last + 9];
    let x10 = input[at + 10] - keys[last + 10];
    let x11 = input[at + 11] ^ keys[last + 11];
    let x12 = input[at + 12] ^ keys[last + 12];
    let x13 = input[at + 13] - keys[last + 13];
    let x14 = input[at + 14] - keys[last + 14];
    let x15 = input[at + 15] ^ keys[last + 15];
    for (let k = last - 32; k >= 0; k -= 32) {
      for (let level = 0; ; level++) {
        x0 -= x1;
        x1 -= x0;
        x2 -= x3;
        x3 -= x2;
        x4 -= x5;
        x5 -= x4;
        x6 -= x7;
        x7 -= x6;
        x8 -= x9;
        x9 -= x8;
        x10 -= x11;
        x11 -= x10;
        x12 -= x13;
        x13 -= x12;
        x14 -= x15;
        x15 -= x14;
        if (level === 3) break;
        let held = x12;
        x12 = x2;
        x2 = x4;
        x4 = x14;
        x14 = x10;
        x10 = x8;
        x8 = x0;
        x0 = held;
        held = x5;
        x5 = x7;
        x7 = x13;
        x13 = x11;
        x11 = x1;
        x1 = held;
        held = x15;
        x15 = x3;
        x3 = held;
      }
      x0 = log[(x0 - keys[k + 16]) & 255] ^ keys[k];
      x1 = exp[(x1 ^ keys[k + 17]) & 255] - keys[k + 1];
      x2 = exp[(x2 ^ keys[k + 18]) & 255] - keys[k + 2];
      x3 = log[(x3 - keys[k + 19]) & 255] ^ keys[k + 3];
      x4 = log[(x4 - keys[k + 20]) & 255] ^ keys[k + 4];
      x5 = exp[(x5 ^ keys[k + 21]) & 255] - keys[k + 5];
      x6 = exp[(x6 ^ keys[k + 22]) & 255] - keys[k + 6];
      x7 = log[(x7 - keys[k + 23]) & 255] ^ keys[k + 7];
      x8 = log[(x8 - keys[k + 24]) & 255] ^ keys[k + 8];
      x9 = exp[(x9 ^ keys[k + 25]) & 255] - keys[k + 9];
      x10 = exp[(x10 ^ keys[k + 26]) & 255] - keys[k + 10];
      x11 = log[(x11 - keys[k + 27]) & 255] ^ keys[k + 11];
      x12 = log[(x12 - keys[k + 28]) & 255] ^ keys[k + 12];
      x13 = exp[(x13 ^ keys[k + 29]) & 255] - keys[k + 13];
      x14 = exp[(x14 ^ keys[k + 30]) & 255] - keys[k + 14];
      x15 = log[(x15 - keys[k + 31]) & 255] ^ keys[k + 15];
    }
    output[at] = x0;
    output[at + 1] = x1;
    output[at + 2] = x2;
    output[at + 3] = x3;
    output[at + 4] = x4;
    output[at + 5] = x5;
    output[at + 6] = x6;
    output[at + 7] = x7;
    output[at + 8] = x8;
    output[at + 9] = x9;
    output[at + 10] = x10;
    output[at + 11] = x11;
    output[at + 12] = x12;
    output[at + 13] = x13;
    output[at + 14] = x14;
    output[at + 15] = x15;
  }
}
