// CAST5. Three kinds of round take turns; each is compiled apart, with its kind as a constant.
import { add, broadcast, rotateLeft, subtract, xor } from '../lanes';
import { KEYS, TABLES } from '../layout';
import { lookUp, lookUpQueue, queue, results } from '../lookups';
import { separateHalves, storeHalves } from '../transpose';

export const BLOCK: usize = 8;
export const WORD = 4;
export const BATCH: usize = 512;
export const SHORTEST_BATCH: usize = 64;

const ROTATIONS = KEYS + 64;
const ROUND_COUNT = KEYS + 128;

export function combine(fourth: usize, third: usize, second: usize, first: usize, kind: i32): u32 {
  const a = load<u32>(first, TABLES);
  const b = load<u32>(second, TABLES + 1024);
  const c = load<u32>(third, TABLES + 2048);
  const d = load<u32>(fourth, TABLES + 3072);
  if (kind === 0) return (a ^ b) - c + d;
  return kind === 1 ? (a - b + c) ^ d : ((a + b) ^ c) - d;
}

function mask<T>(half: T, key: T, bits: i32, kind: i32): T {
  return rotateLeft<T>(kind === 0 ? add<T>(key, half) : kind === 1 ? xor<T>(key, half) : subtract<T>(key, half), bits);
}

function mix(half: u32, round: i32, kind: i32): u32 {
  return lookUp(mask<u32>(half, load<u32>(4 * round, KEYS), load<i32>(4 * round, ROTATIONS), kind), kind);
}

export function runBlock(at: usize, decrypting: bool): void {
  const rounds = load<i32>(ROUND_COUNT);
  let left = load<u32>(at);
  let right = load<u32>(at, 4);
  for (let done = 0; done < rounds; done++) {
    const round = decrypting ? rounds - 1 - done : done;
    const kind = round % 3;
    const changed =
      left ^ (kind === 0 ? mix(right, round, 0) : kind === 1 ? mix(right, round, 1) : mix(right, round, 2));
    left = right;
    right = changed;
  }
  store<u32>(at, right);
  store<u32>(at, left, 4);
}

/** Finishes the round before on the half at `start`, if there was one, and starts this round from it. */
function step(start: usize, slots: usize, round: i32, kind: i32, first: bool): void {
  const key = broadcast<v128>(KEYS + 4 * round);
  const bits = load<i32>(4 * round, ROTATIONS);
  for (let slot: usize = 0, at = start; slot < slots; slot += 16, at += 32) {
    const half = first ? v128.load(at) : v128.xor(v128.load(at), results(slot));
    v128.store(at, half);
    queue(slot, mask<v128>(half, key, bits, kind));
  }
  lookUpQueue(slots, kind);
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  const rounds = load<i32>(ROUND_COUNT);
  const slots = length / 2;
  for (let at = start; at < start + length; at += 32) separateHalves(at, at + 16);
  for (let done = 0, half: usize = 16; done < rounds; done++, half ^= 16) {
    const round = decrypting ? rounds - 1 - done : done;
    const kind = round % 3;
    if (kind === 0) step(start + half, slots, round, 0, done === 0);
    else if (kind === 1) step(start + half, slots, round, 1, done === 0);
    else step(start + half, slots, round, 2, done === 0);
  }
  for (let slot: usize = 0, at = start; slot < slots; slot += 16, at += 32) {
    storeHalves(at, at + 16, v128.xor(v128.load(at, 16), results(slot)), v128.load(at));
  }
}
