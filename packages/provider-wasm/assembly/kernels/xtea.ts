// XTEA. A batch is four groups of four blocks, with a block in each 32-bit lane.
import { KEYS } from '../layout';
import { storeHalves } from '../transpose';

export const BLOCK: usize = 8;
export const WORD = 4;
export const BATCH: usize = 128;
export const SHORTEST_BATCH: usize = 24;

const LENGTH = 256;

function mix(x: u32, k: usize): u32 {
  return (((x << 4) ^ (x >> 5)) + x) ^ load<u32>(k, KEYS);
}

export function runBlock(at: usize, decrypting: bool): void {
  let left = load<u32>(at);
  let right = load<u32>(at, 4);
  if (decrypting) {
    for (let k = LENGTH - 8; k >= 0; k -= 8) {
      right -= mix(left, k + 4);
      left -= mix(right, k);
    }
  } else {
    for (let k = 0; k < LENGTH; k += 8) {
      left += mix(right, k);
      right += mix(left, k + 4);
    }
  }
  store<u32>(at, left);
  store<u32>(at, right, 4);
}

function step(to: v128, x: v128, key: v128, decrypting: bool): v128 {
  const mixed = v128.xor(i32x4.add(v128.xor(i32x4.shl(x, 4), i32x4.shr_u(x, 5)), x), key);
  return decrypting ? i32x4.sub(to, mixed) : i32x4.add(to, mixed);
}

/** The first or second word of four blocks. */
function gather(at: usize, second: bool): v128 {
  const low = v128.load(at);
  const high = v128.load(at, 16);
  return second ? v128.shuffle<u32>(low, high, 1, 3, 5, 7) : v128.shuffle<u32>(low, high, 0, 2, 4, 6);
}

function scatter(at: usize, a: v128, b: v128, decrypting: bool): void {
  storeHalves(at, at + 16, decrypting ? b : a, decrypting ? a : b);
}

/** `a` is the half that changes first. */
function cycles(at: usize, decrypting: bool): void {
  let a0 = gather(at, decrypting);
  let b0 = gather(at, !decrypting);
  let a1 = gather(at + 32, decrypting);
  let b1 = gather(at + 32, !decrypting);
  let a2 = gather(at + 64, decrypting);
  let b2 = gather(at + 64, !decrypting);
  let a3 = gather(at + 96, decrypting);
  let b3 = gather(at + 96, !decrypting);
  for (let k = 0; k < LENGTH; k += 8) {
    let key = v128.load32_splat(decrypting ? LENGTH - 4 - k : k, KEYS);
    a0 = step(a0, b0, key, decrypting);
    a1 = step(a1, b1, key, decrypting);
    a2 = step(a2, b2, key, decrypting);
    a3 = step(a3, b3, key, decrypting);
    key = v128.load32_splat(decrypting ? LENGTH - 8 - k : k + 4, KEYS);
    b0 = step(b0, a0, key, decrypting);
    b1 = step(b1, a1, key, decrypting);
    b2 = step(b2, a2, key, decrypting);
    b3 = step(b3, a3, key, decrypting);
  }
  scatter(at, a0, b0, decrypting);
  scatter(at + 32, a1, b1, decrypting);
  scatter(at + 64, a2, b2, decrypting);
  scatter(at + 96, a3, b3, decrypting);
}

export function runBatch(at: usize, _length: usize, decrypting: bool): void {
  if (decrypting) cycles(at, true);
  else cycles(at, false);
}
