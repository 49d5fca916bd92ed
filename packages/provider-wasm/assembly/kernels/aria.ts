// ARIA. A round looks up all four words. The tables do the first step of diffusion too, except in the last round.
import { rotateLeft, xor } from '../lanes';
import { KEYS, TABLES } from '../layout';
import { highestFirst, lookUp, queue, results } from '../lookups';
import { joinWords, separateWords } from '../transpose';

export { combineLanes } from '../sum-of-tables';

export const BLOCK: usize = 16;
export const WORD = 4;
export const BATCH: usize = 512;
export const SHORTEST_BATCH: usize = 64;

/** The bytes in one direction's keys, which come after this count. */
const LENGTH = KEYS;
const FORWARD = KEYS + 8;

/** The kinds of round, in the order of their tables. */
const ODD = 0;
const EVEN = 1;
const LAST = 2;

export function combine(d: usize, c: usize, b: usize, a: usize, kind: i32): u32 {
  const at = TABLES + 4096 * kind;
  return load<u32>(at + a) ^ load<u32>(at + d, 3072) ^ (load<u32>(at + b, 1024) ^ load<u32>(at + c, 2048));
}

function swapNeighbours<T>(x: T): T {
  if (isVector<T>()) return <T>v128.or(i16x8.shl(<v128>x, 8), i16x8.shr_u(<v128>x, 8));
  return <T>(((<u32>x & 0x00ff00ff) << 8) | ((<u32>x >> 8) & 0x00ff00ff));
}

/** The rest of diffusion: a mix of words, a shuffle of bytes, and the same mix again. */
function storeDiffused<T>(at: usize, a: T, b: T, c: T, d: T): void {
  const ab = xor<T>(a, b);
  const cd = xor<T>(c, d);
  const e = xor<T>(ab, c);
  const f = swapNeighbours<T>(xor<T>(a, cd));
  const g = rotateLeft<T>(xor<T>(ab, d), 16);
  const h = swapNeighbours<T>(rotateLeft<T>(xor<T>(b, cd), 16));
  const ef = xor<T>(e, f);
  const gh = xor<T>(g, h);
  store<T>(at, xor<T>(ef, g));
  store<T>(at, xor<T>(e, gh), sizeof<T>());
  store<T>(at, xor<T>(ef, h), 2 * sizeof<T>());
  store<T>(at, xor<T>(f, gh), 3 * sizeof<T>());
}

function substituted(at: usize, k: usize, word: usize, kind: i32): u32 {
  return lookUp(load<u32>(at + word) ^ load<u32>(k + word), kind);
}

function round(at: usize, k: usize, kind: i32): void {
  const a = substituted(at, k, 0, kind);
  const b = substituted(at, k, 4, kind);
  storeDiffused<u32>(at, a, b, substituted(at, k, 8, kind), substituted(at, k, 12, kind));
}

export function runBlock(at: usize, decrypting: bool): void {
  let k = decrypting ? FORWARD + load<usize>(LENGTH) : FORWARD;
  const last = k + load<usize>(LENGTH) - 32;
  for (; ; k += 32) {
    round(at, k, ODD);
    if (k + 16 === last) break;
    round(at, k + 16, EVEN);
  }
  for (let word: usize = 0; word < 16; word += 4) {
    store<u32>(at + word, substituted(at, last, word, LAST) ^ load<u32>(last + word, 16));
  }
}

function queueRound(start: usize, length: usize, k: usize, kind: i32): void {
  const tables = highestFirst(TABLES + 4096 * kind);
  for (let slot: usize = 0; slot < length; slot += 64) {
    queue(slot, v128.xor(v128.load(start + slot), v128.load32_splat(k)), tables);
    queue(slot + 16, v128.xor(v128.load(start + slot, 16), v128.load32_splat(k, 4)), tables);
    queue(slot + 32, v128.xor(v128.load(start + slot, 32), v128.load32_splat(k, 8)), tables);
    queue(slot + 48, v128.xor(v128.load(start + slot, 48), v128.load32_splat(k, 12)), tables);
  }
}

export function runBatch(start: usize, bytes: usize, decrypting: bool): void {
  const length = (bytes + 63) & -64;
  let k = decrypting ? FORWARD + load<usize>(LENGTH) : FORWARD;
  const last = k + load<usize>(LENGTH) - 32;
  for (let at = start; at < start + length; at += 64) separateWords(at, i32x4.splat(0));
  for (let kind = ODD; k < last; k += 16, kind ^= ODD ^ EVEN) {
    queueRound(start, length, k, kind);
    for (let slot: usize = 0; slot < length; slot += 64) {
      storeDiffused<v128>(start + slot, results(slot), results(slot + 16), results(slot + 32), results(slot + 48));
    }
  }
  queueRound(start, length, last, LAST);
  for (let slot: usize = 0; slot < length; slot += 16) v128.store(start + slot, results(slot));
  for (let at = start; at < start + length; at += 64) joinWords(at, 0, last + 16);
}
