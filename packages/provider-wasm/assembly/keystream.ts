// The keystream of ChaCha and Salsa20, made several blocks at once and used from any byte.
import { INPUT, STATE, WORK } from './layout';
import { absorbBlock, POLY1305_END } from './poly1305';
import { COUNTER, firstRound, secondRound } from './stream';
import { storeTransposedApart } from './transpose';
import { GROUP, loadWord, storeWord } from './word-groups';

const BATCH: usize = 2 * GROUP;

const ROUNDS = 20;

/** The 16 words of the next block to make. */
export const WORDS = STATE;
const NEXT_BLOCK = WORDS + 4 * COUNTER;
const USED = POLY1305_END;
const MADE = USED + 4;
export const KEYSTREAM = USED + 16;
export const KEYSTREAM_END = KEYSTREAM + BATCH;

function lowCounters(group: usize): v128 {
  return i32x4.add(i32x4.add(v128.load32_splat(NEXT_BLOCK), i32x4.splat(<i32>group >> 6)), i32x4(0, 1, 2, 3));
}

function startingWord(group: usize, word: usize): v128 {
  if (word === COUNTER) return lowCounters(group);
  const same = v128.load32_splat(4 * word, WORDS);
  if (word !== COUNTER + 1) return same;
  return i32x4.sub(same, i32x4.lt_u(lowCounters(group), v128.load32_splat(NEXT_BLOCK)));
}

function startRow(group: usize, word: usize): void {
  storeWord(group, word, startingWord(group, word));
  storeWord(group, word + 1, startingWord(group, word + 1));
  storeWord(group, word + 2, startingWord(group, word + 2));
  storeWord(group, word + 3, startingWord(group, word + 3));
}

function finalWord(group: usize, word: usize): v128 {
  return i32x4.add(loadWord(group, word), startingWord(group, word));
}

function finishRow(group: usize, word: usize): void {
  const a = finalWord(group, word);
  const b = finalWord(group, word + 1);
  storeTransposedApart(KEYSTREAM + group + 4 * word, 64, a, b, finalWord(group, word + 2), finalWord(group, word + 3));
}

function absorbNext(from: usize, end: usize): usize {
  if (from + 16 > end) return from;
  absorbBlock(from, 1);
  return from + 16;
}

/**
 * The rounds use only the processor's vector units and Poly1305 only its scalar ones, so the two run side by side.
 * Between rounds this absorbs whole blocks from `start` towards `end`, and it returns how far it got.
 */
export function runRounds(length: usize, start: usize, end: usize): usize {
  for (let group: usize = 0; group < length; group += GROUP) {
    startRow(group, 0);
    startRow(group, 4);
    startRow(group, 8);
    startRow(group, 12);
  }
  let absorbed = start;
  for (let left = ROUNDS; left > 0; left -= 2) {
    firstRound(0);
    absorbed = absorbNext(absorbed, end);
    if (length > GROUP) firstRound(GROUP);
    absorbed = absorbNext(absorbed, end);
    secondRound(0);
    absorbed = absorbNext(absorbed, end);
    if (length > GROUP) secondRound(GROUP);
    absorbed = absorbNext(absorbed, end);
  }
  return absorbed;
}

/** Turns what the rounds left into the next keystream. */
function runRefill(length: usize): void {
  for (let group: usize = 0; group < length; group += GROUP) {
    finishRow(group, 0);
    finishRow(group, 4);
    finishRow(group, 8);
    finishRow(group, 12);
  }
  store<u64>(NEXT_BLOCK, load<u64>(NEXT_BLOCK) + <u64>(length >> 6));
  store<usize>(MADE, length);
  store<usize>(USED, 0);
}

/** Starts the keystream of the words, without its first bytes, of which there are at most a group. */
export function runStart(skipped: usize): void {
  runRounds(GROUP, 0, 0);
  runRefill(GROUP);
  store<usize>(USED, skipped);
}

/** `ciphertext` is INPUT or WORK, or 0 where there is no tag. Returns the address of its first byte not yet absorbed. */
export function runApply(length: usize, ciphertext: usize): usize {
  let absorbed = ciphertext;
  for (let done: usize = 0; done < length; ) {
    if (load<usize>(USED) === load<usize>(MADE)) {
      const batch = length - done > GROUP ? BATCH : GROUP;
      absorbed = runRounds(batch, absorbed, ciphertext ? ciphertext + done : 0);
      runRefill(batch);
    }
    const used = load<usize>(USED);
    const count = min<usize>(load<usize>(MADE) - used, length - done);
    for (let at = done, from = used; at < done + count; at += 16, from += 16) {
      v128.store(at, v128.xor(v128.load(at, INPUT), v128.load(from, KEYSTREAM)), WORK);
    }
    store<usize>(USED, used + count);
    done += count;
  }
  return absorbed;
}
