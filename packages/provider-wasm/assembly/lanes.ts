// Operations on a `u32` or on a `v128` of four, so that one piece of code serves a single block and a batch.

export function xor<T>(a: T, b: T): T {
  return isVector<T>() ? <T>v128.xor(<v128>a, <v128>b) : <T>(<u32>a ^ <u32>b);
}

export function and<T>(a: T, b: T): T {
  return isVector<T>() ? <T>v128.and(<v128>a, <v128>b) : <T>(<u32>a & <u32>b);
}

export function or<T>(a: T, b: T): T {
  return isVector<T>() ? <T>v128.or(<v128>a, <v128>b) : <T>(<u32>a | <u32>b);
}

export function andNot<T>(a: T, b: T): T {
  return isVector<T>() ? <T>v128.andnot(<v128>a, <v128>b) : <T>(<u32>a & ~(<u32>b));
}

export function not<T>(a: T): T {
  return isVector<T>() ? <T>v128.not(<v128>a) : <T>~(<u32>a);
}

export function shiftLeft<T>(a: T, bits: i32): T {
  return isVector<T>() ? <T>i32x4.shl(<v128>a, bits) : <T>((<u32>a) << bits);
}

export function rotateLeft<T>(a: T, bits: i32): T {
  if (isVector<T>()) return <T>v128.or(i32x4.shl(<v128>a, bits), i32x4.shr_u(<v128>a, 32 - bits));
  return <T>rotl<u32>(<u32>a, bits);
}

export function highNibbles(x: v128): v128 {
  return lowNibbles(i32x4.shr_u(x, 4));
}

export function lowNibbles(x: v128): v128 {
  return v128.and(x, i8x16.splat(15));
}

// These are swizzles because V8 can keep their pattern in a register. It builds that of a shuffle for every use.

export function rotateByteLeft(a: v128): v128 {
  return i8x16.swizzle(a, i8x16(3, 0, 1, 2, 7, 4, 5, 6, 11, 8, 9, 10, 15, 12, 13, 14));
}

export function rotateByteRight(a: v128): v128 {
  return i8x16.swizzle(a, i8x16(1, 2, 3, 0, 5, 6, 7, 4, 9, 10, 11, 8, 13, 14, 15, 12));
}

export function rotateTwoBytes(a: v128): v128 {
  return i8x16.swizzle(a, i8x16(2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13));
}

/** The word at `at`, in every lane. */
export function broadcast<T>(at: usize): T {
  return isVector<T>() ? <T>v128.load32_splat(at) : <T>load<u32>(at);
}

export function add<T>(a: T, b: T): T {
  return isVector<T>() ? <T>i32x4.add(<v128>a, <v128>b) : <T>(<u32>a + <u32>b);
}

export function subtract<T>(a: T, b: T): T {
  return isVector<T>() ? <T>i32x4.sub(<v128>a, <v128>b) : <T>(<u32>a - <u32>b);
}

export function withKey<T>(word: T, k: usize): T {
  return xor<T>(word, broadcast<T>(k));
}
