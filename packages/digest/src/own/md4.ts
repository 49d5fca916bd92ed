// MD4 (RFC 1320). Broken: collisions take moments. NTLM and webpack 4 still use it.
import { type Compression, rotateLeft } from './block-hash.ts';

const ROOT_2 = 0x5a827999;
const ROOT_3 = 0x6ed9eba1;
const THIRD_ROUND_STARTS = [0, 2, 1, 3];

const choose = (x: number, y: number, z: number): number => z ^ (x & (y ^ z));
const majority = (x: number, y: number, z: number): number => (x & y) | (z & (x | y));

function compress(chain: Int32Array, block: Int32Array): void {
  let a = chain[0];
  let b = chain[1];
  let c = chain[2];
  let d = chain[3];
  for (let at = 0; at < 16; at += 4) {
    a = rotateLeft((a + choose(b, c, d) + block[at]) | 0, 3);
    d = rotateLeft((d + choose(a, b, c) + block[at + 1]) | 0, 7);
    c = rotateLeft((c + choose(d, a, b) + block[at + 2]) | 0, 11);
    b = rotateLeft((b + choose(c, d, a) + block[at + 3]) | 0, 19);
  }
  for (let at = 0; at < 4; at++) {
    a = rotateLeft((a + majority(b, c, d) + block[at] + ROOT_2) | 0, 3);
    d = rotateLeft((d + majority(a, b, c) + block[at + 4] + ROOT_2) | 0, 5);
    c = rotateLeft((c + majority(d, a, b) + block[at + 8] + ROOT_2) | 0, 9);
    b = rotateLeft((b + majority(c, d, a) + block[at + 12] + ROOT_2) | 0, 13);
  }
  for (const at of THIRD_ROUND_STARTS) {
    a = rotateLeft((a + (b ^ c ^ d) + block[at] + ROOT_3) | 0, 3);
    d = rotateLeft((d + (a ^ b ^ c) + block[at + 8] + ROOT_3) | 0, 9);
    c = rotateLeft((c + (d ^ a ^ b) + block[at + 4] + ROOT_3) | 0, 11);
    b = rotateLeft((b + (c ^ d ^ a) + block[at + 12] + ROOT_3) | 0, 15);
  }
  chain[0] += a;
  chain[1] += b;
  chain[2] += c;
  chain[3] += d;
}

export const md4: Compression = {
  initial: [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476],
  littleEndian: true,
  lengthSize: 8,
  compress,
};
