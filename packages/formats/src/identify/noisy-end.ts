// A short MAC or checksum after the ciphertext decrypts to a few bytes of noise. The text models take
// those for letters of a legacy code page.
import { latin1 } from '../encoding/text.ts';

const LONGEST_NOISE = 32;
const SHORTEST_TEXT = 12;
const LOOK = 256;

const CHARACTER = /[\t\n\r -~]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** Whether this is UTF-8 text up to its last few bytes, and these hold more than one accented letter could explain. */
export function endsInNoise(plaintext: Uint8Array): boolean {
  const marked = latin1(plaintext.subarray(-LOOK)).replace(CHARACTER, (character) => '.'.repeat(character.length));
  // The look may start within a character.
  const text = plaintext.length > LOOK ? marked.slice(3) : marked;
  const start = text.search(/[^.]/);
  if (start < SHORTEST_TEXT || text.length - start > LONGEST_NOISE) return false;
  const odd = text.slice(start).replaceAll('.', '');
  // A C string ends in a zero.
  return odd.length > 1 || (odd !== '\0' && odd < '\xa0');
}
