import { type Encoder, WordArray } from '../lib/word-array.ts';
import { fromCharCodes } from './strings.ts';

/** `order` turns a big-endian code unit into the stored one, and back. */
const utf16 = (order: (unit: number) => number): Encoder => ({
  stringify({ words, sigBytes }) {
    const units = new Uint16Array(sigBytes > 0 ? Math.ceil(sigBytes / 2) : 0);
    for (let at = 0; at < units.length; at++) units[at] = order((words[at >>> 1] >>> (at % 2 ? 0 : 16)) & 0xffff);
    return fromCharCodes(units);
  },

  parse(text) {
    const words: number[] = [];
    for (let at = 0; at < text.length; at += 2) {
      words.push((order(text.charCodeAt(at)) << 16) | order(text.charCodeAt(at + 1)));
    }
    return WordArray.create(words, 2 * text.length);
  },
});

export const Utf16BE: Encoder = utf16((unit) => unit);

export const Utf16LE: Encoder = utf16((unit) => ((unit & 255) << 8) | (unit >>> 8));
