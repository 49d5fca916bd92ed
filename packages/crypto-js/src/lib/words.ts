// Between bytes and big-endian words. A word that is missing from an array counts as zero.
import { natives } from '../natives.ts';

export interface Words {
  words: number[];
  /** Programs also leave this fractional (odd hex), negative (a wrong password) or NaN (not a WordArray at all). */
  sigBytes: number;
}

/** Below this, making a DataView costs more than it saves. */
const VIEW_FROM_WORDS = 64;

/** The most that padding adds. */
const SPARE_WORDS = 4;

export const NOTHING: Uint8Array = new Uint8Array(0);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const byteAt = (words: readonly number[], index: number): number =>
  (words[index >>> 2] >>> (24 - 8 * (index % 4))) & 255;

export const swapBytes = (word: number): number =>
  (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);

export const rotateLeft = (word: number, bits: number): number => (word << bits) | (word >>> -bits);

/** For data, not keys. The caller must fill every byte. */
export const allocate = (length: number): Uint8Array => natives?.allocate(length) ?? new Uint8Array(length);

/** Fills `bytes` from `words[offset]` on. */
export function readWords(words: readonly number[], offset: number, bytes: Uint8Array): Uint8Array {
  const whole = bytes.length >>> 2;
  let at = 0;
  if (whole >= VIEW_FROM_WORDS) {
    const view = viewOf(bytes);
    for (let index = 0; index < whole; index++) view.setInt32(4 * index, words[offset + index]);
    at = 4 * whole;
  }
  for (; at < bytes.length; at++) bytes[at] = words[offset + (at >>> 2)] >>> (24 - 8 * (at & 3));
  return bytes;
}

/** Stores `bytes` from `words[offset]` on, filling a last partial word with zeros. */
export function writeWords(bytes: Uint8Array, words: number[], offset: number): number[] {
  const whole = bytes.length >>> 2;
  let at = 0;
  if (whole >= VIEW_FROM_WORDS) {
    const view = viewOf(bytes);
    for (let index = 0; index < whole; index++) words[offset + index] = view.getInt32(4 * index);
    at = 4 * whole;
  }
  for (; at < bytes.length; at += 4) {
    words[offset + (at >>> 2)] = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
  }
  return words;
}

export function toWords(bytes: Uint8Array): number[] {
  const count = Math.ceil(bytes.length / 4);
  if (count < VIEW_FROM_WORDS) return writeWords(bytes, [], 0);
  // With a fraction, V8 stores doubles from the start. It would otherwise copy the whole array to convert it.
  const words = [0.5];
  // It also keeps the room that a shortened array had, so padding a long message will not move it.
  words.length = count + SPARE_WORDS;
  words.length = count;
  return writeWords(bytes, words, 0);
}

/** The first `count` words. */
export const wordBytes = (words: readonly number[], count: number): Uint8Array =>
  readWords(words, 0, new Uint8Array(4 * count));

/** Every byte that `sigBytes` reaches into. */
export const toBytes = ({ words, sigBytes }: Words): Uint8Array =>
  readWords(words, 0, allocate(sigBytes > 0 ? Math.ceil(sigBytes) : 0));

export const hasWholeBytes = ({ sigBytes }: Words): boolean => Number.isInteger(sigBytes) && sigBytes >= 0;
