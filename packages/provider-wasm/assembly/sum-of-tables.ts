import { TABLES } from './layout';

/** The `combine` of a cipher that adds four fixed tables, the first of them for the highest byte. */
export function combine(d: usize, c: usize, b: usize, a: usize, _kind: i32): u32 {
  return (
    load<u32>(a, TABLES) ^ load<u32>(d, TABLES + 3072) ^ (load<u32>(b, TABLES + 1024) ^ load<u32>(c, TABLES + 2048))
  );
}

export function combineLanes(a: v128, b: v128, c: v128, d: v128, _kind: i32): v128 {
  return v128.xor(v128.xor(a, b), v128.xor(c, d));
}
