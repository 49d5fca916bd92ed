// Twofish. Its tables are part of the key schedule.
import { add, rotateLeft, xor } from '../lanes';
import { KEYS } from '../layout';
import { lookUp, lowestFirst, queue, results } from '../lookups';
import { joinWords, separateWords } from '../transpose';

export { combineLanes } from '../sum-of-tables';

export const BLOCK: usize = 16;
export const WORD = 1;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 128;

const WHITENING = KEYS + 4096;
const FIRST_ROUND = WHITENING + 32;
const LAST_ROUND = FIRST_ROUND + 120;

export function combine(a: usize, b: usize, c: usize, d: usize, _kind: i32): u32 {
  return load<u32>(a, KEYS) ^ load<u32>(d, KEYS + 3072) ^ (load<u32>(b, KEYS + 1024) ^ load<u32>(c, KEYS + 2048));
}

/** A round adds to one word and then turns it right, and turns the other left first. Decryption swaps the two. */
function absorb<T>(word: T, sum: T, leftward: bool): T {
  return leftward ? xor<T>(rotateLeft<T>(word, 1), sum) : rotateLeft<T>(xor<T>(word, sum), 31);
}

function single(at: usize, decrypting: bool): void {
  const before = decrypting ? WHITENING + 16 : WHITENING;
  const after = decrypting ? WHITENING : WHITENING + 16;
  let a = load<u32>(at) ^ load<u32>(before);
  let b = load<u32>(at, 4) ^ load<u32>(before, 4);
  let c = load<u32>(at, 8) ^ load<u32>(before, 8);
  let d = load<u32>(at, 12) ^ load<u32>(before, 12);
  for (let done: usize = 0; done < 128; done += 8) {
    const k = decrypting ? LAST_ROUND - done : FIRST_ROUND + done;
    const y = combine((b >> 24) << 2, (b & 255) << 2, (b >> 6) & 1020, (b >> 14) & 1020, 0);
    const x = lookUp(a) + y;
    const nextA = absorb<u32>(c, x + load<u32>(k), decrypting);
    const nextB = absorb<u32>(d, x + (y + load<u32>(k, 4)), !decrypting);
    c = a;
    d = b;
    a = nextA;
    b = nextB;
  }
  store<u32>(at, c ^ load<u32>(after));
  store<u32>(at, d ^ load<u32>(after, 4), 4);
  store<u32>(at, a ^ load<u32>(after, 8), 8);
  store<u32>(at, b ^ load<u32>(after, 12), 12);
}

export function runBlock(at: usize, decrypting: bool): void {
  if (decrypting) single(at, true);
  else single(at, false);
}

function queuePair(slot: usize, a: v128, b: v128): void {
  queue(slot, a, lowestFirst(KEYS));
  queue(slot + 16, b, rotr<u32>(lowestFirst(KEYS), 8));
}

function rounds(start: usize, slots: usize, decrypting: bool): void {
  for (let done: usize = 0, half: usize = 32; done < 128; done += 8, half ^= 32) {
    const k = decrypting ? LAST_ROUND - done : FIRST_ROUND + done;
    const firstKey = v128.load32_splat(k);
    const secondKey = v128.load32_splat(k, 4);
    for (let slot: usize = 0, at = start + half; slot < slots; slot += 32, at += 64) {
      const y = results(slot + 16);
      const x = add<v128>(results(slot), y);
      const a = absorb<v128>(v128.load(at), add<v128>(x, firstKey), decrypting);
      const b = absorb<v128>(v128.load(at, 16), add<v128>(x, add<v128>(y, secondKey)), !decrypting);
      v128.store(at, a);
      v128.store(at, b, 16);
      queuePair(slot, a, b);
    }
  }
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  const slots = (length / 2 + 31) & -32;
  for (let slot: usize = 0, at = start; slot < slots; slot += 32, at += 64) {
    separateWords(at, v128.load(decrypting ? WHITENING + 16 : WHITENING));
    queuePair(slot, v128.load(at), v128.load(at, 16));
  }
  if (decrypting) rounds(start, slots, true);
  else rounds(start, slots, false);
  for (let at = start; at < start + length; at += 64) joinWords(at, 32, decrypting ? WHITENING : WHITENING + 16);
}
