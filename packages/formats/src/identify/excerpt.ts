// The part of a ciphertext that a trial decrypts.
import type { CipherDescription } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import type { Ciphertext } from '../contract/clues.ts';
import { latin1 } from '../encoding/text.ts';

export interface Excerpt {
  readonly ciphertext: Uint8Array;
  /** Whether it ends where the message does. */
  readonly hasEnd: boolean;
  /** Whether a longer look would show no more. */
  readonly complete: boolean;
  /** The offsets of the units of plaintext that count as evidence. */
  readonly units: readonly number[];
}

/** Every block size is a multiple of this. */
export const UNIT = 8;
/** Whole blocks of any size. A glance at this much rules out nearly every recipe. */
export const GLANCE = 96;
export const CLOSE_LOOK: number = 16 * GLANCE;

/** In these modes a block depends on no more than the one before it. */
const isLocal = (mode: string): boolean => /^(ECB|CBC|CFB\d?)$/.test(mode);

/** One byte over and over is no ciphertext, yet 8-bit feedback turns it into what looks like padding. */
export const isFiller = (unit: Uint8Array): boolean => unit.length === UNIT && unit.every((byte) => byte === unit[0]);

/** Equal blocks decrypt alike under any key, and that is no evidence for the key. */
export function freshUnits(bytes: Uint8Array, skipFrom = 0, skipTo = 0): number[] {
  const seen = new Set<string>();
  const units: number[] = [];
  for (let at = 0; at < bytes.length; at += UNIT) {
    if (at >= skipFrom && at < skipTo) continue;
    const unit = latin1(bytes.subarray(at, at + UNIT));
    if (!seen.has(unit) && !isFiller(bytes.subarray(at, at + UNIT))) units.push(at);
    seen.add(unit);
  }
  return units;
}

export function gather(bytes: Uint8Array, units: readonly number[]): Uint8Array {
  if (units.length * UNIT >= bytes.length && units[units.length - 1] === UNIT * (units.length - 1)) return bytes;
  return concatBytes(units.map((at) => bytes.subarray(at, at + UNIT)));
}

function cut(
  { head: body, tail, length: size }: Ciphertext,
  blockSize: number,
  local: boolean,
  length: number,
): Excerpt {
  const endLength = GLANCE + (size % Math.max(blockSize, UNIT));
  if (size <= length + endLength) return { ciphertext: body, hasEnd: true, complete: true, units: freshUnits(body) };
  if (local) {
    // The block after the seam comes out garbled.
    const ciphertext = concatBytes([body.subarray(0, length), tail.subarray(-endLength)]);
    return { ciphertext, hasEnd: true, complete: false, units: freshUnits(ciphertext, length, length + blockSize) };
  }
  const hasEnd = length > GLANCE && body.length === size;
  const ciphertext = hasEnd ? body : body.subarray(0, length);
  return { ciphertext, hasEnd, complete: false, units: freshUnits(ciphertext, length, size - endLength) };
}

const excerpts = new WeakMap<Ciphertext, Map<string, Excerpt>>();

export function excerptOf(ciphertext: Ciphertext, { blockSize, mode }: CipherDescription, length: number): Excerpt {
  const made = excerpts.get(ciphertext) ?? new Map<string, Excerpt>();
  excerpts.set(ciphertext, made);
  const local = isLocal(mode);
  const name = `${blockSize} ${local} ${length}`;
  // Recipes that differ in whether the IV comes first are compared on the same text.
  const { offset } = ciphertext;
  const shortened = length === CLOSE_LOOK ? length - offset + (offset % Math.max(blockSize, UNIT)) : length;
  const excerpt = made.get(name) ?? cut(ciphertext, blockSize, local, shortened);
  made.set(name, excerpt);
  return excerpt;
}
