// SM4. Each round changes one word of the state, from the sum of the other three.
import { xor } from '../lanes';
import { KEYS, TABLES } from '../layout';
import { highestFirst, lookUp, queue, results } from '../lookups';
import { separateWords, storeTransposed } from '../transpose';

export { combine, combineLanes } from '../sum-of-tables';

export const BLOCK: usize = 16;
export const WORD = 4;
export const BATCH: usize = 1024;
export const SHORTEST_BATCH: usize = 128;

const BACKWARD = KEYS + 128;

export function runBlock(at: usize, decrypting: bool): void {
  const keys = decrypting ? BACKWARD : KEYS;
  let a = load<u32>(at);
  let b = load<u32>(at, 4);
  let c = load<u32>(at, 8);
  let d = load<u32>(at, 12);
  for (let k = keys; k < keys + 128; k += 16) {
    a ^= lookUp(load<u32>(k) ^ b ^ c ^ d);
    b ^= lookUp(load<u32>(k, 4) ^ c ^ d ^ a);
    c ^= lookUp(load<u32>(k, 8) ^ d ^ a ^ b);
    d ^= lookUp(load<u32>(k, 12) ^ a ^ b ^ c);
  }
  store<u32>(at, d);
  store<u32>(at, c, 4);
  store<u32>(at, b, 8);
  store<u32>(at, a, 12);
}

/** Finishes the round before on the word at offset `newest`, if there was one, and starts the round of the key at `k`. */
function step(start: usize, slots: usize, k: usize, newest: usize, first: bool): void {
  const key = v128.load32_splat(k);
  for (let slot: usize = 0, at = start; slot < slots; slot += 16, at += 64) {
    const word = first ? v128.load(at + newest) : xor<v128>(v128.load(at + newest), results(slot));
    v128.store(at + newest, word);
    const older = xor<v128>(v128.load(at + ((newest + 32) & 48)), v128.load(at + ((newest + 48) & 48)));
    queue(slot, xor<v128>(xor<v128>(older, key), word), highestFirst(TABLES));
  }
}

export function runBatch(start: usize, length: usize, decrypting: bool): void {
  const keys = decrypting ? BACKWARD : KEYS;
  const slots = length / 4;
  for (let at = start; at < start + length; at += 64) separateWords(at, i32x4.splat(0));
  step(start, slots, keys, 48, true);
  for (let round: usize = 1; round < 32; round++) step(start, slots, keys + 4 * round, (16 * round - 16) & 48, false);
  for (let slot: usize = 0, at = start; slot < slots; slot += 16, at += 64) {
    storeTransposed(
      at,
      xor<v128>(v128.load(at, 48), results(slot)),
      v128.load(at, 32),
      v128.load(at, 16),
      v128.load(at),
    );
  }
}
