// What one decrypted value shows by itself.
import type { Safeguards } from '@cipherloom/formats/internal';
import { paddingBits } from './padding.ts';
import { spellingBits } from './spelling.ts';
import { asUtf8, BITS_PER_TEXT_BYTE, CONVINCING, isText, legacyTextBits, wideTextBits } from './text.ts';

export interface Weight {
  /** For being text at all, and for its padding. */
  readonly asText: number;
  /** The same for being spelled as names and numbers are. Text that looks like noise gets less than `asText`. */
  readonly asSpelled: number;
}

export const NOT_TEXT = 'The result is not text: the password or recipe is wrong, or binary data needs `trustPassword`';

/** More than any table asks of one value, so that there is no need to look closer. */
const AMPLE = 44;

const evenly = (bits: number): Weight => ({ asText: bits, asSpelled: bits });

/** Undefined for a result that is not text. */
export function weigh(safeguards: Safeguards, plaintext: Uint8Array): Weight | undefined {
  const padding = paddingBits(safeguards, plaintext.length);
  if (!isText(plaintext)) {
    const bits = legacyTextBits(plaintext) + padding;
    return bits >= CONVINCING ? evenly(bits) : undefined;
  }
  if (safeguards.transcoded) {
    const text = asUtf8(plaintext) ?? '';
    return evenly(wideTextBits(text) + paddingBits(safeguards, 2 * text.length));
  }
  const asText = BITS_PER_TEXT_BYTE * plaintext.length + padding;
  return asText >= AMPLE ? evenly(asText) : { asText, asSpelled: spellingBits(plaintext) + padding };
}

/** Taking the better of two tests costs a bit. */
export const ownBits = ({ asText, asSpelled }: Weight): number => Math.max(asText, asSpelled - 1);
