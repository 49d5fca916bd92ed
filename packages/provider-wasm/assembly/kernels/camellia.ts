// Camellia. Each half of the state is two words, and the F-function looks up both.
import { and, broadcast, or, rotateLeft, xor } from '../lanes';
import { KEYS, TABLES } from '../layout';
import { highestFirst, lookUp, queue, results } from '../lookups';
import { combine, combineLanes } from '../sum-of-tables';
import { joinWords, separateWords } from '../transpose';

export { combine, combineLanes };

export const BLOCK: usize = 16;
export const WORD = 4;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 128;

/** The bytes in one direction's keys, which come after this count. */
const LENGTH = KEYS;
const FORWARD = KEYS + 8;

/** FL takes this step and then the next. Its inverse takes them in the other order. */
function newLow<T>(high: T, low: T, k: usize): T {
  return xor<T>(low, rotateLeft<T>(and<T>(high, broadcast<T>(k)), 1));
}

function newHigh<T>(high: T, low: T, k: usize): T {
  return xor<T>(high, or<T>(low, broadcast<T>(k + 4)));
}

export function runBlock(at: usize, decrypting: bool): void {
  let k = decrypting ? FORWARD + load<usize>(LENGTH) : FORWARD;
  const last = k + load<usize>(LENGTH) - 16;
  let a = load<u32>(at) ^ load<u32>(k);
  let b = load<u32>(at, 4) ^ load<u32>(k, 4);
  let c = load<u32>(at, 8) ^ load<u32>(k, 8);
  let d = load<u32>(at, 12) ^ load<u32>(k, 12);
  for (k += 16; ; k += 16) {
    for (const end = k + 48; k < end; k += 16) {
      let high = lookUp(a ^ load<u32>(k));
      let low = lookUpRotated(b ^ load<u32>(k, 4));
      c = c ^ high ^ low;
      d = d ^ rotr<u32>(high, 8) ^ (high ^ low);
      high = lookUp(c ^ load<u32>(k, 8));
      low = lookUpRotated(d ^ load<u32>(k, 12));
      a = a ^ high ^ low;
      b = b ^ rotr<u32>(high, 8) ^ (high ^ low);
    }
    if (k === last) break;
    b = newLow<u32>(a, b, k);
    a = newHigh<u32>(a, b, k);
    c = newHigh<u32>(c, d, k + 8);
    d = newLow<u32>(c, d, k + 8);
  }
  store<u32>(at, c ^ load<u32>(last));
  store<u32>(at, d ^ load<u32>(last, 4), 4);
  store<u32>(at, a ^ load<u32>(last, 8), 8);
  store<u32>(at, b ^ load<u32>(last, 12), 12);
}

function lookUpRotated(word: u32): u32 {
  return combine((word >> 6) & 1020, (word >> 14) & 1020, (word >> 24) << 2, (word & 255) << 2, 0);
}

/** On the half at `start`: finishes the round before if `finishing`, and starts that of the key at `k` if `starting`. */
function step(start: usize, slots: usize, finishing: bool, starting: bool, k: usize): void {
  const highKey = v128.load32_splat(k);
  const lowKey = v128.load32_splat(k, 4);
  for (let slot: usize = 0, at = start; slot < slots; slot += 32, at += 64) {
    let high = v128.load(at);
    let low = v128.load(at, 16);
    if (finishing) {
      const fromHigh = results(slot);
      const both = v128.xor(fromHigh, results(slot + 16));
      high = v128.xor(high, both);
      low = v128.xor(low, v128.xor(both, rotateLeft<v128>(fromHigh, 24)));
      v128.store(at, high);
      v128.store(at, low, 16);
    }
    if (starting) {
      queue(slot, v128.xor(high, highKey), highestFirst(TABLES));
      queue(slot + 16, v128.xor(low, lowKey), rotl<u32>(highestFirst(TABLES), 8));
    }
  }
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  let k = decrypting ? FORWARD + load<usize>(LENGTH) : FORWARD;
  const last = k + load<usize>(LENGTH) - 16;
  const end = start + length;
  const slots = length / 2;
  for (let at = start; at < end; at += 64) separateWords(at, v128.load(k));
  for (k += 16; ; k += 64) {
    step(start, slots, false, true, k);
    for (let round: usize = 1; round < 6; round++) step(start + 32 * (round & 1), slots, true, true, k + 8 * round);
    step(start, slots, true, false, k);
    if (k + 48 === last) break;
    for (let at = start; at < end; at += 64) {
      const a = v128.load(at);
      const b = newLow<v128>(a, v128.load(at, 16), k + 48);
      const d = v128.load(at, 48);
      const c = newHigh<v128>(v128.load(at, 32), d, k + 56);
      v128.store(at, newHigh<v128>(a, b, k + 48));
      v128.store(at, b, 16);
      v128.store(at, c, 32);
      v128.store(at, newLow<v128>(c, d, k + 56), 48);
    }
  }
  for (let at = start; at < end; at += 64) joinWords(at, 32, last);
}
