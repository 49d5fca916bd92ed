// Blowfish. Its tables are part of the key schedule.
import { withKey } from '../lanes';
import { KEYS } from '../layout';
import { highestFirst, lookUp, queue, results } from '../lookups';
import { separateHalves, storeHalves } from '../transpose';

export const BLOCK: usize = 8;
export const WORD = 4;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 64;

const FORWARD = KEYS + 4096;
const BACKWARD = FORWARD + 72;

export function combine(d: usize, c: usize, b: usize, a: usize, _kind: i32): u32 {
  return ((load<u32>(a, KEYS) + load<u32>(b, KEYS + 1024)) ^ load<u32>(c, KEYS + 2048)) + load<u32>(d, KEYS + 3072);
}

export function combineLanes(d: v128, c: v128, b: v128, a: v128, _kind: i32): v128 {
  return i32x4.add(v128.xor(i32x4.add(a, b), c), d);
}

export function runBlock(at: usize, decrypting: bool): void {
  const keys = decrypting ? BACKWARD : FORWARD;
  let left = load<u32>(at) ^ load<u32>(keys);
  let right = load<u32>(at, 4);
  for (let k = keys; k < keys + 64; k += 8) {
    right = right ^ load<u32>(k, 4) ^ lookUp(left);
    left = left ^ load<u32>(k, 8) ^ lookUp(right);
  }
  store<u32>(at, right ^ load<u32>(keys, 68));
  store<u32>(at, left, 4);
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  const keys = decrypting ? BACKWARD : FORWARD;
  const slots = length / 2;
  for (let slot: usize = 0, at = start; slot < slots; slot += 16, at += 32) {
    separateHalves(at, at + 16);
    const left = withKey<v128>(v128.load(at), keys);
    v128.store(at, left);
    queue(slot, left, highestFirst(KEYS));
  }
  for (let k = keys + 4, half: usize = 16; k <= keys + 64; k += 4, half ^= 16) {
    const key = v128.load32_splat(k);
    for (let slot: usize = 0, at = start + half; slot < slots; slot += 16, at += 32) {
      const changed = v128.xor(v128.xor(v128.load(at), key), results(slot));
      v128.store(at, changed);
      queue(slot, changed, highestFirst(KEYS));
    }
  }
  for (let at = start; at < start + length; at += 32) {
    storeHalves(at, at + 16, withKey<v128>(v128.load(at, 16), keys + 68), v128.load(at));
  }
}
