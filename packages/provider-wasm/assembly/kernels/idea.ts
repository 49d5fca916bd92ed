// IDEA. A batch takes a round at a time over groups of eight blocks, with a block in each 16-bit lane.
import { KEYS } from '../layout';
import { joinQuarters, separateQuarters } from '../transpose';

export const BLOCK: usize = 8;
export const WORD = 2;
export const BATCH: usize = 512;
export const SHORTEST_BATCH: usize = 40;

const GROUP = 64;
const BACKWARD = KEYS + 104;

/** Modulo 65537, where 0 stands for 65536. Reads and defines only the low 16 bits. */
function multiply(word: u32, k: usize): u32 {
  const x = word & 0xffff;
  const key = <u32>load<u16>(k);
  const product = x * key;
  const difference = (product & 0xffff) - (product >> 16);
  return select<u32>(difference + (difference >> 31), 1 - x - key, product);
}

export function runBlock(at: usize, decrypting: bool): void {
  let k: usize = decrypting ? BACKWARD : KEYS;
  let a = load<u32>(at);
  let b = a >> 16;
  let c = load<u32>(at, 4);
  let d = c >> 16;
  for (const last = k + 96; k < last; k += 12) {
    a = multiply(a, k);
    const second = b + load<u16>(k, 2);
    const third = c + load<u16>(k, 4);
    d = multiply(d, k + 6);
    const x = multiply(a ^ third, k + 8);
    const y = multiply(x + (second ^ d), k + 10);
    a ^= y;
    b = third ^ y;
    c = second ^ (x + y);
    d ^= x + y;
  }
  store<u32>(at, (multiply(a, k) & 0xffff) | ((c + load<u16>(k, 2)) << 16));
  store<u32>(at, ((b + load<u16>(k, 4)) & 0xffff) | (multiply(d, k + 6) << 16), 4);
}

function multiplyLanes(x: v128, key: v128): v128 {
  const low = i16x8.mul(x, key);
  // There is no instruction for the high half, so even and odd lanes are multiplied as 32 bits.
  const wideKey = i32x4.shr_u(key, 16);
  const even = i32x4.mul(i32x4.shr_u(i32x4.shl(x, 16), 16), wideKey);
  const odd = i32x4.mul(i32x4.shr_u(x, 16), wideKey);
  const high = v128.shuffle<u16>(i32x4.shr_u(even, 16), odd, 0, 9, 2, 11, 4, 13, 6, 15);
  const product = i16x8.sub(i16x8.sub(low, high), i16x8.le_u(low, high));
  // The halves are equal only where a factor is 0. The result there is 1 so far, and must be 1 - x - key.
  return i16x8.sub(product, v128.and(i16x8.eq(low, high), i16x8.add(x, key)));
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  const end = start + length;
  let k: usize = decrypting ? BACKWARD : KEYS;
  for (let at = start; at < end; at += GROUP) separateQuarters(at);
  for (const last = k + 96; k < last; k += 12) {
    for (let at = start; at < end; at += GROUP) {
      const a = multiplyLanes(v128.load(at), v128.load16_splat(k));
      const b = i16x8.add(v128.load(at, 16), v128.load16_splat(k, 2));
      const c = i16x8.add(v128.load(at, 32), v128.load16_splat(k, 4));
      const d = multiplyLanes(v128.load(at, 48), v128.load16_splat(k, 6));
      const x = multiplyLanes(v128.xor(a, c), v128.load16_splat(k, 8));
      const y = multiplyLanes(i16x8.add(x, v128.xor(b, d)), v128.load16_splat(k, 10));
      const z = i16x8.add(x, y);
      v128.store(at, v128.xor(a, y));
      v128.store(at, v128.xor(c, y), 16);
      v128.store(at, v128.xor(b, z), 32);
      v128.store(at, v128.xor(d, z), 48);
    }
  }
  for (let at = start; at < end; at += GROUP) {
    const a = multiplyLanes(v128.load(at), v128.load16_splat(k));
    const b = i16x8.add(v128.load(at, 32), v128.load16_splat(k, 2));
    const c = i16x8.add(v128.load(at, 16), v128.load16_splat(k, 4));
    const d = multiplyLanes(v128.load(at, 48), v128.load16_splat(k, 6));
    joinQuarters(at, a, b, c, d);
  }
}
