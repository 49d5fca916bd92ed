// CAST5. Three kinds of round take turns; each is compiled apart, with its kind as a constant.
import { add, broadcast, rotateLeft, subtract, xor } from '../lanes';
import { KEYS, TABLES } from '../layout';
import { highestFirst, lookUp, queue, results } from '../lookups';
import { separateHalves, storeHalves } from '../transpose';

export const BLOCK: usize = 8;
export const WORD = 4;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 64;

const ROTATIONS = KEYS + 64;
const ROUND_COUNT = KEYS + 128;

export function combine(fourth: usize, third: usize, second: usize, first: usize, kind: i32): u32 {
  const a = load<u32>(first, TABLES);
  const b = load<u32>(second, TABLES + 1024);
  const c = load<u32>(third, TABLES + 2048);
  const d = load<u32>(fourth, TABLES + 3072);
  return join<u32>(a, b, c, d, kind);
}

export function combineLanes(d: v128, c: v128, b: v128, a: v128, kind: i32): v128 {
  return join<v128>(a, b, c, d, kind);
}

function join<T>(a: T, b: T, c: T, d: T, kind: i32): T {
  if (kind === 0) return add<T>(subtract<T>(xor<T>(a, b), c), d);
  return kind === 1 ? xor<T>(add<T>(subtract<T>(a, b), c), d) : subtract<T>(xor<T>(add<T>(a, b), c), d);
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

/** Starts a round from the half at `start`. */
function startRound(start: usize, slots: usize, round: i32, kind: i32): void {
  const key = broadcast<v128>(KEYS + 4 * round);
  const bits = load<i32>(4 * round, ROTATIONS);
  for (let slot: usize = 0, at = start; slot < slots; slot += 16, at += 32) {
    queue(slot, mask<v128>(v128.load(at), key, bits, kind), highestFirst(TABLES));
  }
}

/** From the half at offset `from` to the other. */
function roundOfBatch(start: usize, slots: usize, from: usize, round: i32, kind: i32): void {
  startRound(start + from, slots, round, kind);
  for (let slot: usize = 0, at = start + (from ^ 16); slot < slots; slot += 16, at += 32) {
    v128.store(at, v128.xor(v128.load(at), results(slot, kind)));
  }
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  const rounds = load<i32>(ROUND_COUNT);
  const slots = length / 2;
  for (let at = start; at < start + length; at += 32) separateHalves(at, at + 16);
  for (let done = 0, half: usize = 16; done < rounds; done++, half ^= 16) {
    const round = decrypting ? rounds - 1 - done : done;
    const kind = round % 3;
    if (kind === 0) roundOfBatch(start, slots, half, round, 0);
    else if (kind === 1) roundOfBatch(start, slots, half, round, 1);
    else roundOfBatch(start, slots, half, round, 2);
  }
  for (let at = start; at < start + length; at += 32) storeHalves(at, at + 16, v128.load(at, 16), v128.load(at));
}
