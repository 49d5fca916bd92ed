import { type Encoder, fromBytes, wordArray } from '../lib/word-array.ts';
import { toBytes } from '../lib/words.ts';
import { bytesToHex, bytesToLatin1, bytesToUtf8, latin1ToBytes, utf8ToBytes } from './strings.ts';

/** NaN for any other character. */
function hexDigit(code: number): number {
  if (code >= 48 && code <= 57) return code - 48;
  const letter = (code | 32) - 97;
  return letter >= 0 && letter < 6 ? letter + 10 : Number.NaN;
}

export const Hex: Encoder = {
  stringify: (data) => bytesToHex(toBytes(data)),

  /** Refuses nothing: a pair that is not hex is worth what parseInt makes of it, and an odd digit is half a byte. */
  parse(text) {
    const words: number[] = [];
    for (let at = 0; at < text.length; at += 2) {
      const pair = 16 * hexDigit(text.charCodeAt(at)) + hexDigit(text.charCodeAt(at + 1));
      const byte = pair >= 0 ? pair : Number.parseInt(text.slice(at, at + 2), 16);
      words[at >>> 3] = (at % 8 ? words[at >>> 3] : 0) | (byte << (24 - 4 * (at % 8)));
    }
    return wordArray(words, text.length / 2);
  },
};

export const Latin1: Encoder = {
  stringify: (data) => bytesToLatin1(toBytes(data)),
  parse: (text) => fromBytes(latin1ToBytes(text)),
};

export const Utf8: Encoder = {
  stringify(data) {
    try {
      return bytesToUtf8(toBytes(data));
    } catch {
      // Programs match this text to detect a wrong password.
      throw new Error('Malformed UTF-8 data');
    }
  },
  parse: (text) => fromBytes(utf8ToBytes(`${text}`)),
};
