// Signs that a result under the right key is still not the plaintext. Each is a sentence for the reasons.

import type { Padding } from '@cipherloom/core';
import type { Evidence } from './evidence.ts';
import { UNIT } from './excerpt.ts';
import type { FileType } from './file-types.ts';
import { endsInCount, hasNoisyPatch, startsInNoise } from './noise.ts';

const NOISY_START = 'The result starts with noise: an unused IV, a MAC or a header may come before the ciphertext.';
const NOISY_PATCH =
  'The result is text with some noise in it: the program may have encrypted it in pieces, or added a hash to it.';
const SEVERAL =
  'The result has padding in its middle, so the input seems to be several messages, such as one on each line. ' +
  'Decrypt each by itself.';
const HALF_CHARACTER =
  'The result is UTF-16, and the padding of zeros took the last byte of its last character: add one zero.';
const MISCOUNTED =
  'The result is text and then a control byte, which may be left of a padding that was counted wrongly.';
const FILLER = 'The result ends in a repeated byte up to the end of a block. If the program added that, take it off.';

/** A first block with less evidence than this may be noise. */
const PLAIN_START = 4;
const LOOK = 256;

/**
 * Much-copied snippets fill the last block with `{`, and others with any character. `isNeeded` says that the cipher
 * takes only whole blocks and no padding was found.
 */
export function aboutFiller(plaintext: Uint8Array, total: number, isNeeded: boolean): string | undefined {
  if (total % (isNeeded ? UNIT : 2 * UNIT)) return undefined;
  const last = plaintext[plaintext.length - 1];
  if (last !== 0 && !(last >= 32 && last < 127)) return undefined;
  const end = plaintext.findLastIndex((byte) => byte !== last) + 1;
  const filler = String.fromCharCode(last);
  // Where the cipher needs no filler, these are far likelier to end a number or nested data.
  if (!isNeeded && /[\d}\])]/.test(filler)) return undefined;
  // Text often ends in "...", "000" or "==", and nested data in brackets.
  const least = !isNeeded || /[\w.=}\])]/.test(filler) ? 4 : filler === '{' ? 1 : 2;
  return plaintext.length - end >= least && followsText(plaintext, end) ? FILLER : undefined;
}

const followsText = (bytes: Uint8Array, at: number): boolean =>
  at > 0 && bytes.subarray(Math.max(0, at - LOOK), at).every((byte) => byte >= 9);

function hasInnerPadding(bytes: Uint8Array): boolean {
  for (let at = UNIT; at < bytes.length; at += UNIT) {
    const count = bytes[at - 1];
    if (count < 2 || count > 16 || count >= at || bytes[at - count - 1] === count) continue;
    if (bytes.subarray(at - count, at).every((byte) => byte === count) && followsText(bytes, at - count)) return true;
  }
  return false;
}

export interface Decrypted {
  /** The excerpt, without its padding. */
  readonly plaintext: Uint8Array;
  /** Without the garbled block where the excerpt joins the two ends of a long message. */
  readonly seamless: Uint8Array;
  readonly evidence: Evidence;
  readonly type?: FileType;
  /** The length of all the plaintext, if the excerpt has its end. */
  readonly total?: number;
  /** The padding that was taken off, if there was any. */
  readonly padding?: Padding;
  readonly isBlockMode: boolean;
}

export function aboutDecrypted(decrypted: Decrypted): string | undefined {
  const { plaintext, seamless, evidence, type, total, padding, isBlockMode } = decrypted;
  if (type && !type.isText) return undefined;
  if (!type && evidence.first < PLAIN_START && startsInNoise(plaintext)) return NOISY_START;
  if (isBlockMode && hasInnerPadding(seamless)) return SEVERAL;
  // Without padding to confirm it, the evidence already counts noise against the recipe.
  if (padding && hasNoisyPatch(seamless)) return NOISY_PATCH;
  if (total === undefined) return undefined;
  if (padding?.startsWith('zero') && total % 2 && evidence.looks?.includes('UTF-16')) return HALF_CHARACTER;
  if (padding && endsInCount(plaintext)) return MISCOUNTED;
  return aboutFiller(plaintext, total, isBlockMode && !padding);
}
