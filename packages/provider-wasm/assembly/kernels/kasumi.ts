// KASUMI. A batch takes a step at a time over groups of eight blocks, with a block in each 16-bit lane.
import { KEYS, SCRATCH, TABLES } from '../layout';
import { joinQuarters, separateQuarters } from '../transpose';

export const BLOCK: usize = 8;
export const WORD = 4;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 48;

/** Half of FI. The tables have what its nine bits and its seven add to the result; the offsets are in bytes. */
function halfOfFi(nine: u32, seven: u32): u32 {
  return <u32>load<u16>(nine, TABLES) ^ <u32>load<u16>(seven, TABLES + 1024);
}

/** `k` points to KO, and KI follows it. */
function fi(half: u32, k: usize): u32 {
  const keyed = half ^ <u32>load<u16>(k);
  const middle = halfOfFi((keyed >> 7) << 1, (keyed & 127) << 1) ^ <u32>load<u16>(k, 2);
  return halfOfFi((middle & 511) << 1, (middle >> 9) << 1);
}

function fo(word: u32, k: usize): u32 {
  const right = word & 0xffff;
  const first = fi(word >> 16, k + 4) ^ right;
  const second = fi(right, k + 8) ^ first;
  return (second << 16) | (fi(first, k + 12) ^ second);
}

function rotateHalf(half: u32): u32 {
  return ((half << 1) | (half >> 15)) & 0xffff;
}

function fl(word: u32, k: usize): u32 {
  const left = word >> 16;
  const right = (word & 0xffff) ^ rotateHalf(left & <u32>load<u16>(k));
  return ((left ^ rotateHalf(right | <u32>load<u16>(k, 2))) << 16) | right;
}

export function runBlock(at: usize, decrypting: bool): void {
  for (let done: usize = 0; done < 8; done++) {
    const round = decrypting ? 7 - done : done;
    const k = KEYS + 16 * round;
    if (round & 1) store<u32>(at, load<u32>(at) ^ fl(fo(load<u32>(at, 4), k), k));
    else store<u32>(at, load<u32>(at, 4) ^ fo(fl(load<u32>(at), k), k), 4);
  }
}

const GROUP: usize = 64;

/** What a group keeps during a round: the two halves of FO, and the addresses for the next half of FI. */
const LEFT = SCRATCH;
const RIGHT = LEFT + 16;
const NINES = RIGHT + 16;
const SEVENS = NINES + 16;

function queue(group: usize, nine: v128, seven: v128): void {
  v128.store(group, i16x8.shl(nine, 1), NINES);
  v128.store(group, i16x8.add(i16x8.shl(seven, 1), i16x8.splat(1024)), SEVENS);
}

function gather(at: usize): v128 {
  let entries = v128.load32_zero(load<u16>(at, NINES), TABLES);
  entries = v128.load16_lane(load<u16>(at, NINES + 2), entries, 1, TABLES);
  entries = v128.load16_lane(load<u16>(at, NINES + 4), entries, 2, TABLES);
  entries = v128.load16_lane(load<u16>(at, NINES + 6), entries, 3, TABLES);
  entries = v128.load16_lane(load<u16>(at, NINES + 8), entries, 4, TABLES);
  entries = v128.load16_lane(load<u16>(at, NINES + 10), entries, 5, TABLES);
  entries = v128.load16_lane(load<u16>(at, NINES + 12), entries, 6, TABLES);
  return v128.load16_lane(load<u16>(at, NINES + 14), entries, 7, TABLES);
}

function results(group: usize): v128 {
  return v128.xor(gather(group), gather(group + SEVENS - NINES));
}

function keyed(x: v128, k: usize): v128 {
  return v128.xor(x, v128.load16_splat(k));
}

/** Starts the FI whose KO is at `k`. */
function startFi(group: usize, left: v128, right: v128, k: usize): void {
  v128.store(group, left, LEFT);
  v128.store(group, right, RIGHT);
  const x = keyed(left, k);
  queue(group, i16x8.shr_u(x, 7), v128.and(x, i16x8.splat(127)));
}

/** The first FI has been started. */
function runFo(length: usize, keys: usize): void {
  for (let k = keys + 4; k < keys + 16; k += 4) {
    for (let group: usize = 0; group < length; group += GROUP) {
      const middle = keyed(results(group), k + 2);
      queue(group, v128.and(middle, i16x8.splat(511)), i16x8.shr_u(middle, 9));
    }
    for (let group: usize = 0; group < length; group += GROUP) {
      const right = v128.load(group, RIGHT);
      startFi(group, right, v128.xor(results(group), right), k + 4);
    }
  }
}

function rotateLanes(x: v128): v128 {
  return v128.or(i16x8.shl(x, 1), i16x8.shr_u(x, 15));
}

/** FL changes the right half, and from that the left. */
function rightAfterFl(left: v128, right: v128, k: usize): v128 {
  return v128.xor(right, rotateLanes(v128.and(left, v128.load16_splat(k))));
}

function leftAfterFl(left: v128, newRight: v128, k: usize): v128 {
  return v128.xor(left, rotateLanes(v128.or(newRight, v128.load16_splat(k, 2))));
}

/** A group's vectors are the low and high halves of its left word, and then of its right word. */
function roundOfBatch(start: usize, length: usize, k: usize, flFirst: bool): void {
  const from = flFirst ? start : start + 32;
  const to = flFirst ? start + 32 : start;
  for (let group: usize = 0; group < length; group += GROUP) {
    const left = v128.load(from + group, 16);
    const right = flFirst ? rightAfterFl(left, v128.load(from + group), k) : v128.load(from + group);
    startFi(group, flFirst ? leftAfterFl(left, right, k) : left, right, k + 4);
  }
  runFo(length, k);
  for (let group: usize = 0; group < length; group += GROUP) {
    const left = v128.load(group, LEFT);
    const right = flFirst ? v128.load(group, RIGHT) : rightAfterFl(left, v128.load(group, RIGHT), k);
    v128.store(to + group, v128.xor(v128.load(to + group), right));
    v128.store(to + group, v128.xor(v128.load(to + group, 16), flFirst ? left : leftAfterFl(left, right, k)), 16);
  }
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  for (let at = start; at < start + length; at += GROUP) separateQuarters(at);
  for (let done: usize = 0; done < 8; done++) {
    const round = decrypting ? 7 - done : done;
    if (round & 1) roundOfBatch(start, length, KEYS + 16 * round, false);
    else roundOfBatch(start, length, KEYS + 16 * round, true);
  }
  for (let at = start; at < start + length; at += GROUP) {
    joinQuarters(at, v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
  }
}
