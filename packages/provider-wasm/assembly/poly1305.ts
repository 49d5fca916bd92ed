// Poly1305 (RFC 8439) in 32-bit limbs. The key's clamping leaves each limb of r under 2^28, and the upper three
// divisible by 4, so a block takes 20 multiplications and no sum of them passes 64 bits.
import { STATE } from './layout';

/** After the cipher's 16 words. Each of these limbs lies in 64 bits. */
const R = STATE + 64;
/** 5/4 of each limb of r: what it is worth above 2^128, as 2^130 is 5. */
const FOLDED = R + 32;
const SUM = FOLDED + 32;
const PAD = SUM + 48;
export const POLY1305_END = PAD + 16;

export function runKey(key: usize): void {
  for (let limb: usize = 0; limb < 4; limb++) {
    const r = <u64>(load<u32>(key + 4 * limb) & (limb === 0 ? 0x0fffffff : 0x0ffffffc));
    store<u64>(8 * limb, r, R);
    store<u64>(8 * limb, r + (r >> 2), FOLDED);
  }
  memory.fill(SUM, 0, 48);
  v128.store(PAD, v128.load(key, 16));
}

function r(limb: usize): u64 {
  return load<u64>(R + 8 * limb);
}

function folded(limb: usize): u64 {
  return load<u64>(FOLDED + 8 * limb);
}

/**
 * `top` is the bit above each block. Carries move only one limb on, so they do not wait for each other.
 * That keeps the first limb under 3.3 * 2^32, the next three under 3 * 2^32 and the fifth under 5.
 */
export function absorbBlock(at: usize, top: u64): void {
  const h0 = load<u64>(SUM) + <u64>load<u32>(at);
  const h1 = load<u64>(SUM, 8) + <u64>load<u32>(at, 4);
  const h2 = load<u64>(SUM, 16) + <u64>load<u32>(at, 8);
  const h3 = load<u64>(SUM, 24) + <u64>load<u32>(at, 12);
  const h4 = load<u64>(SUM, 32) + top;
  const d3 = h0 * r(3) + h1 * r(2) + (h2 * r(1) + h3 * r(0)) + h4 * folded(3);
  const d4 = h4 * r(0) + (d3 >> 32);
  store<u64>(SUM, d4 & 3, 32);
  const d0 = h0 * r(0) + h1 * folded(3) + (h2 * folded(2) + h3 * folded(1));
  store<u64>(SUM, <u64>(<u32>d0) + 5 * (d4 >> 2));
  const d1 = h0 * r(1) + h1 * r(0) + (h2 * folded(3) + h3 * folded(2)) + h4 * folded(1);
  store<u64>(SUM, <u64>(<u32>d1) + (d0 >> 32), 8);
  const d2 = h0 * r(2) + h1 * r(1) + (h2 * r(0) + h3 * folded(3)) + h4 * folded(2);
  store<u64>(SUM, <u64>(<u32>d2) + (d1 >> 32), 16);
  store<u64>(SUM, <u64>(<u32>d3) + (d2 >> 32), 24);
}

export function runBlocks(start: usize, end: usize, top: u64): void {
  for (let at = start; at < end; at += 16) absorbBlock(at, top);
}

export function writeTag(to: usize): void {
  // The sum is under twice the modulus. Adding 5 reaches 2^130 exactly when the modulus must come off once.
  let carry: u64 = 5;
  for (let limb: usize = 0; limb < 4; limb++) carry = (carry + load<u64>(8 * limb, SUM)) >> 32;
  carry = 5 * ((carry + load<u64>(SUM, 32)) >> 2);
  for (let limb: usize = 0; limb < 4; limb++) {
    carry += load<u64>(8 * limb, SUM) + <u64>load<u32>(4 * limb, PAD);
    store<u32>(to + 4 * limb, <u32>carry);
    carry >>= 32;
  }
}
