// These gather the same part of several blocks into one vector, in place.

/** Trades the bits of `low` that lie `shift` above `mask` for the bits of `high` under it. `mask` is for every word. */
export function exchange(low: usize, high: usize, shift: i32, mask: u32): void {
  const a = v128.load(low);
  const b = v128.load(high);
  const moved = v128.and(v128.xor(i32x4.shr_u(a, shift), b), i32x4.splat(mask));
  v128.store(low, v128.xor(a, i32x4.shl(moved, shift)));
  v128.store(high, v128.xor(b, moved));
}

/** The same for every two vectors that lie `distance` bytes apart, which must be a power of two. */
export function exchangeAll(at: usize, length: usize, distance: usize, shift: i32, mask: u32): void {
  for (let pair: usize = 0; pair < length / 2; pair += 32) {
    const low = at + pair + (pair & -distance);
    const next = low + (distance === 16 ? 32 : 16);
    exchange(low, low + distance, shift, mask);
    exchange(next, next + distance, shift, mask);
  }
}

function moved(low: v128, high: v128, shift: i32, mask: v128): v128 {
  return v128.and(v128.xor(i32x4.shr_u(low, shift), high), mask);
}

/** The mask of every other run of `shift` bits, from the lowest. */
function alternating(shift: i32): v128 {
  return i32x4.splat(<u32>0xffffffff / ((1 << shift) + 1));
}

/** Two steps of a transposition in one pass: `exchangeAll` at the distance `far` and at `near`. */
export function exchangeTwice(
  start: usize,
  length: usize,
  far: usize,
  farShift: i32,
  near: usize,
  nearShift: i32,
): void {
  const farMask = alternating(farShift);
  const nearMask = alternating(nearShift);
  for (let offset: usize = 0; offset < length; offset = ((offset | far | near) + 16) & ~(far | near)) {
    const at = start + offset;
    let a = v128.load(at);
    let b = v128.load(at + near);
    let c = v128.load(at + far);
    let d = v128.load(at + far + near);
    const ac = moved(a, c, farShift, farMask);
    const bd = moved(b, d, farShift, farMask);
    a = v128.xor(a, i32x4.shl(ac, farShift));
    b = v128.xor(b, i32x4.shl(bd, farShift));
    c = v128.xor(c, ac);
    d = v128.xor(d, bd);
    const ab = moved(a, b, nearShift, nearMask);
    const cd = moved(c, d, nearShift, nearMask);
    v128.store(at, v128.xor(a, i32x4.shl(ab, nearShift)));
    v128.store(at + near, v128.xor(b, ab));
    v128.store(at + far, v128.xor(c, i32x4.shl(cd, nearShift)));
    v128.store(at + far + near, v128.xor(d, cd));
  }
}

/** From four blocks of two words to their first words and their second words. */
export function separateHalves(low: usize, high: usize): void {
  const a = v128.load(low);
  const b = v128.load(high);
  v128.store(low, v128.shuffle<u32>(a, b, 0, 2, 4, 6));
  v128.store(high, v128.shuffle<u32>(a, b, 1, 3, 5, 7));
}

export function storeHalves(low: usize, high: usize, first: v128, second: v128): void {
  v128.store(low, v128.shuffle<u32>(first, second, 0, 4, 1, 5));
  v128.store(high, v128.shuffle<u32>(first, second, 2, 6, 3, 7));
}

function exchangeHalves(at: usize): void {
  exchange(at, at + 16, 16, 0xffff);
  exchange(at + 32, at + 48, 16, 0xffff);
}

/** From eight blocks of four 16-bit words to a vector for each word. */
export function separateQuarters(at: usize): void {
  exchangeHalves(at);
  separateHalves(at, at + 32);
  separateHalves(at + 16, at + 48);
}

export function joinQuarters(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  storeHalves(at, at + 32, a, c);
  storeHalves(at + 16, at + 48, b, d);
  exchangeHalves(at);
}

/** Stores the first words of four vectors, then `distance` bytes on their second words, and so on. */
export function storeTransposedApart(at: usize, distance: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAb = v128.shuffle<u32>(a, b, 0, 4, 1, 5);
  const lowCd = v128.shuffle<u32>(c, d, 0, 4, 1, 5);
  const highAb = v128.shuffle<u32>(a, b, 2, 6, 3, 7);
  const highCd = v128.shuffle<u32>(c, d, 2, 6, 3, 7);
  v128.store(at, v128.shuffle<u64>(lowAb, lowCd, 0, 2));
  v128.store(at + distance, v128.shuffle<u64>(lowAb, lowCd, 1, 3));
  v128.store(at + 2 * distance, v128.shuffle<u64>(highAb, highCd, 0, 2));
  v128.store(at + 3 * distance, v128.shuffle<u64>(highAb, highCd, 1, 3));
}

/** From four blocks to four vectors of words, or back. */
export function storeTransposed(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  storeTransposedApart(at, 16, a, b, c, d);
}

function keyed(at: usize, key: v128): v128 {
  return v128.xor(v128.load(at), key);
}

/** Adds a key to four blocks, and transposes them. */
export function separateWords(at: usize, key: v128): void {
  storeTransposed(at, keyed(at, key), keyed(at + 16, key), keyed(at + 32, key), keyed(at + 48, key));
}

/** Adds the key at `k` to four vectors of words, from the one at offset `first` on, and transposes them back. */
export function joinWords(at: usize, first: usize, k: usize): void {
  storeTransposed(
    at,
    keyed(at + first, v128.load32_splat(k)),
    keyed(at + first + 16, v128.load32_splat(k, 4)),
    keyed(at + (first ^ 32), v128.load32_splat(k, 8)),
    keyed(at + (first ^ 32) + 16, v128.load32_splat(k, 12)),
  );
}
