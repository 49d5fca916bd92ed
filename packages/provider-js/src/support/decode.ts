// Tables with no short formula are kept as base64, which is the smallest form once a bundle is compressed.
import { readBig } from './words.ts';

export function decode(lines: readonly string[]): Uint8Array {
  const text = atob(lines.join(''));
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Big-endian words. */
export function decodeWords(lines: readonly string[]): Int32Array {
  const bytes = decode(lines);
  return new Int32Array(bytes.length / 4).map((_, word) => readBig(bytes, 4 * word));
}
