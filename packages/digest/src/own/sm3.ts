// SM3 (GB/T 32905), the hash that goes with SM4.
import { type Compression, rotateLeft } from './block-hash.ts';

const p0 = (x: number): number => x ^ rotateLeft(x, 9) ^ rotateLeft(x, 17);
const p1 = (x: number): number => x ^ rotateLeft(x, 15) ^ rotateLeft(x, 23);

const w = /* @__PURE__ */ new Int32Array(68);

function compress(chain: Int32Array, block: Int32Array): void {
  w.set(block);
  for (let at = 16; at < w.length; at++) {
    w[at] = p1(w[at - 16] ^ w[at - 9] ^ rotateLeft(w[at - 3], 15)) ^ rotateLeft(w[at - 13], 7) ^ w[at - 6];
  }
  let [a, b, c, d, e, f, g, h] = chain;
  for (let round = 0; round < 64; round++) {
    const early = round < 16;
    const ss1 = rotateLeft((rotateLeft(a, 12) + e + rotateLeft(early ? 0x79cc4519 : 0x7a879d8a, round % 32)) | 0, 7);
    const ss2 = ss1 ^ rotateLeft(a, 12);
    const tt1 = ((early ? a ^ b ^ c : (a & b) | (a & c) | (b & c)) + d + ss2 + (w[round] ^ w[round + 4])) | 0;
    const tt2 = ((early ? e ^ f ^ g : (e & f) | (~e & g)) + h + ss1 + w[round]) | 0;
    d = c;
    c = rotateLeft(b, 9);
    b = a;
    a = tt1;
    h = g;
    g = rotateLeft(f, 19);
    f = e;
    e = p0(tt2);
  }
  for (const [at, word] of [a, b, c, d, e, f, g, h].entries()) chain[at] ^= word;
}

export const sm3: Compression = {
  initial: [0x7380166f, 0x4914b2b9, 0x172442d7, 0xda8a0600, 0xa96f30bc, 0x163138aa, 0xe38dee4d, 0xb0fb0e4e],
  littleEndian: false,
  lengthSize: 8,
  compress,
};
