// A secret comes with the spaces that were selected with it, and a key in whichever way the source code wrote it.
import { toHex } from 'cipherloom/core/bytes';

export interface PlainSecret {
  readonly password: string;
  /** How it differs from what was pasted, to follow "These results are for". */
  readonly change: string;
}

const SHORTEST_KEY = 8;

/** `{ 1, 2, -3 }`, where Java's bytes are signed. */
function hexOfNumbers(list: string): string | undefined {
  if (!/^-?\d{1,3}(?:\s*,\s*-?\d{1,3})+$/.test(list)) return undefined;
  const numbers = list.split(',').map(Number);
  return numbers.every((byte) => byte >= -128 && byte <= 255) ? toHex(Uint8Array.from(numbers)) : undefined;
}

/** `0x0102`, `0x1, 0x02`, `\x01\x02`, `01:02` or `hex:0102`. */
function hexOfDigits(list: string): string | undefined {
  const groups = list.replace(/\b0x([\da-f])\b/gi, '0x0$1').split(/^hex:|\b0x|\\x|[\s,:-]/i);
  return groups.every((group) => /^(?:[\da-f]{2})*$/i.test(group)) ? groups.join('') : undefined;
}

/** The secret as `identify` takes it, or undefined if it is written that way already. */
export function plainSecret(pasted: string): PlainSecret | undefined {
  const trimmed = pasted.trim();
  const list = trimmed.replace(/^[[{(]\s*|,?\s*[\]})]$/g, '');
  const hex = hexOfNumbers(list) ?? hexOfDigits(list);
  if (hex && hex !== trimmed && hex.length >= 2 * SHORTEST_KEY) {
    return { password: hex, change: 'the key written as hex digits alone' };
  }
  if (/^base64:./.test(trimmed)) {
    return { password: trimmed.slice('base64:'.length), change: 'the key without "base64:" in front' };
  }
  if (trimmed && trimmed !== pasted) return { password: trimmed, change: 'the secret without the spaces around it' };
  return undefined;
}
