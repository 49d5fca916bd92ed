// SEED. A round looks up three words, each of which needs the one before.
import { KEYS, TABLES } from '../layout';
import { AFTER_QUEUE, highestFirst, lookUp, queue, results } from '../lookups';
import { separateWords, storeTransposed } from '../transpose';

export { combine, combineLanes } from '../sum-of-tables';

export const BLOCK: usize = 16;
export const WORD = 4;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 64;

const BACKWARD = KEYS + 128;

/** What a round's next lookup adds to the result of this one. */
const ADDENDS = AFTER_QUEUE;

export function runBlock(at: usize, decrypting: bool): void {
  const keys = decrypting ? BACKWARD : KEYS;
  let a = load<u32>(at);
  let b = load<u32>(at, 4);
  let c = load<u32>(at, 8);
  let d = load<u32>(at, 12);
  for (let k = keys; k < keys + 128; k += 8) {
    const keyed = c ^ load<u32>(k);
    const first = lookUp(keyed ^ d ^ load<u32>(k, 4));
    const second = lookUp(first + keyed);
    const third = lookUp(second + first);
    const high = a ^ (third + second);
    const low = b ^ third;
    a = c;
    b = d;
    c = high;
    d = low;
  }
  store<u32>(at, c);
  store<u32>(at, d, 4);
  store<u32>(at, a, 8);
  store<u32>(at, b, 12);
}

function startRound(slot: usize, high: v128, low: v128, k: usize): void {
  const keyed = v128.xor(high, v128.load32_splat(k));
  v128.store(slot, keyed, ADDENDS);
  queue(slot, v128.xor(keyed, v128.xor(low, v128.load32_splat(k, 4))), highestFirst(TABLES));
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  const keys = decrypting ? BACKWARD : KEYS;
  const slots = length / 4;
  for (let slot: usize = 0, at = start; slot < slots; slot += 16, at += 64) {
    separateWords(at, i32x4.splat(0));
    startRound(slot, v128.load(at, 32), v128.load(at, 48), keys);
  }
  for (let k = keys + 8, half: usize = 0; k <= keys + 128; k += 8, half ^= 32) {
    for (let step = 0; step < 2; step++) {
      for (let slot: usize = 0; slot < slots; slot += 16) {
        const result = results(slot);
        queue(slot, i32x4.add(result, v128.load(slot, ADDENDS)), highestFirst(TABLES));
        v128.store(slot, result, ADDENDS);
      }
    }
    for (let slot: usize = 0, at = start + half; slot < slots; slot += 16, at += 64) {
      const third = results(slot);
      const high = v128.xor(v128.load(at), i32x4.add(third, v128.load(slot, ADDENDS)));
      const low = v128.xor(v128.load(at, 16), third);
      v128.store(at, high);
      v128.store(at, low, 16);
      startRound(slot, high, low, k);
    }
  }
  for (let at = start; at < start + length; at += 64) {
    storeTransposed(at, v128.load(at, 32), v128.load(at, 48), v128.load(at), v128.load(at, 16));
  }
}
