// A MAC, a checksum or an unused IV beside the ciphertext, or a seam within it, decrypts to noise. The models take that for
// letters of a legacy code page, or for a binary header.
import { latin1 } from '../encoding/text.ts';
import { fileTypeOf } from './file-types.ts';

const LONGEST_NOISE = 32;
const SHORTEST_TEXT = 12;
const LOOK = 256;

const CHARACTER = /[\t\n\r -~]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** A dot for each byte of UTF-8 text. */
const markText = (bytes: Uint8Array): string =>
  latin1(bytes).replace(CHARACTER, (character) => '.'.repeat(character.length));

/** Of the parts that programs put in front, alone or together. */
const FRONT_SIZES = [8, 16, 24, 32, 48, 64, 80, 96, 128];
const SHORTEST_REST = 4;

/** Whether text or a known type of file starts only after some blocks that are neither. */
export function startsInNoise(plaintext: Uint8Array): boolean {
  // The look may end within a character.
  const marked = markText(plaintext.subarray(0, LOOK + 3)).slice(0, LOOK);
  return FRONT_SIZES.some((size) => {
    if (marked.length < size + SHORTEST_REST || marked.slice(0, size).replaceAll('.', '').length < 2) return false;
    return !/[^.]/.test(marked.slice(size + 3)) || fileTypeOf(plaintext.subarray(size)) !== undefined;
  });
}

/** Whether this is UTF-8 text up to its last few bytes, and these hold more than one accented letter could explain. */
export function endsInNoise(plaintext: Uint8Array): boolean {
  const marked = markText(plaintext.subarray(-LOOK));
  // The look may start within a character.
  const text = plaintext.length > LOOK ? marked.slice(3) : marked;
  const start = text.search(/[^.]/);
  if (start < SHORTEST_TEXT || text.length - start > LONGEST_NOISE) return false;
  const odd = text.slice(start).replaceAll('.', '');
  // A C string ends in a zero.
  return odd.length > 1 || (odd !== '\0' && odd < '\xa0');
}

const PATCH = 16;

/** Whether this starts as UTF-8 text, and has a block of noise further on. */
export function hasNoisyPatch(plaintext: Uint8Array): boolean {
  const marked = markText(plaintext);
  const start = marked.search(/[^.]/);
  if (start < SHORTEST_TEXT) return false;
  const isConfined = marked.replaceAll('.', '').length <= LONGEST_NOISE;
  for (let at = start; at < marked.length; at += PATCH / 2) {
    const odd = marked.slice(at, at + PATCH).replaceAll('.', '');
    // Legacy code pages have no controls, and a terminal's escapes have no high bytes.
    const isMixed = /[^ -\xff]/.test(odd)
      ? /[\x80-\xff]/.test(odd)
      : isConfined && odd.length > 7 && /[\x7f-\x9f]/.test(odd);
    if (odd.length > 4 && isMixed) return true;
  }
  return false;
}

/** Whether the last byte belongs to no character of UTF-8 text. */
export const endsInStrayByte = (bytes: Uint8Array): boolean => !markText(bytes.subarray(-4)).endsWith('.');

/** Whether text ends in one byte such as padding counts with. Those from 9 to 13 are also blanks. */
export function endsInCount(plaintext: Uint8Array): boolean {
  const last = plaintext[plaintext.length - 1];
  if (!((last > 0 && last < 9) || last === 14 || last === 15) || plaintext.length <= SHORTEST_TEXT) return false;
  // The look may start within a character.
  return !/[^.]/.test(markText(plaintext.subarray(-LOOK, -1)).slice(3));
}
