// Unpadded base64 as age and JWE require it: each string of bytes has exactly one spelling.
import { ALPHABETS } from './digits.ts';
import { utf8 } from './text.ts';

/** Characters come and go as their ASCII bytes. */
export interface StrictBase64 {
  /** Writes the digits of `data[from, to)` at `output[at]`, and returns where they end. */
  write(data: Uint8Array, from: number, to: number, output: Uint8Array, at: number): number;
  /** Writes the bytes that `digits[from, to)` spell at `output[at]`. False if they spell none. */
  read(digits: Uint8Array, from: number, to: number, output: Uint8Array, at: number): boolean;
  encode(data: Uint8Array): Uint8Array;
  decode(digits: Uint8Array): Uint8Array | undefined;
}

export const digitsFor = (bytes: number): number => Math.ceil((4 * bytes) / 3);

export const bytesIn = (digits: number): number => Math.floor((3 * digits) / 4);

function create(alphabet: string): StrictBase64 {
  const characters = utf8(alphabet);
  const values = new Int8Array(256).fill(-1);
  for (let value = 0; value < 64; value++) values[characters[value]] = value;

  const write: StrictBase64['write'] = (data, from, to, output, at) => {
    for (; from + 3 <= to; from += 3) {
      const bits = (data[from] << 16) | (data[from + 1] << 8) | data[from + 2];
      output[at++] = characters[bits >> 18];
      output[at++] = characters[(bits >> 12) & 63];
      output[at++] = characters[(bits >> 6) & 63];
      output[at++] = characters[bits & 63];
    }
    if (from === to) return at;
    const hasTwo = from + 2 === to;
    const bits = (data[from] << 16) | (hasTwo ? data[from + 1] << 8 : 0);
    output[at++] = characters[bits >> 18];
    output[at++] = characters[(bits >> 12) & 63];
    if (hasTwo) output[at++] = characters[(bits >> 6) & 63];
    return at;
  };

  // A character outside the alphabet is -1, which makes its whole group negative.
  const read: StrictBase64['read'] = (digits, from, to, output, at) => {
    for (; from + 4 <= to; from += 4) {
      const high = (values[digits[from]] << 18) | (values[digits[from + 1]] << 12);
      const bits = high | (values[digits[from + 2]] << 6) | values[digits[from + 3]];
      if (bits < 0) return false;
      output[at++] = bits >> 16;
      output[at++] = bits >> 8;
      output[at++] = bits;
    }
    if (to - from < 2) return from === to;
    const hasTwo = from + 3 === to;
    const third = hasTwo ? values[digits[from + 2]] << 6 : 0;
    const bits = (values[digits[from]] << 18) | (values[digits[from + 1]] << 12) | third;
    output[at] = bits >> 16;
    if (hasTwo) output[at + 1] = bits >> 8;
    return bits >= 0 && (bits & (hasTwo ? 0xff : 0xffff)) === 0;
  };

  return {
    write,
    read,
    encode(data) {
      const output = new Uint8Array(digitsFor(data.length));
      write(data, 0, data.length, output, 0);
      return output;
    },
    decode(digits) {
      const output = new Uint8Array(bytesIn(digits.length));
      return read(digits, 0, digits.length, output, 0) ? output : undefined;
    },
  };
}

export const base64: StrictBase64 = /* @__PURE__ */ create(ALPHABETS.base64);
export const base64url: StrictBase64 = /* @__PURE__ */ create(ALPHABETS.base64url);

/** Either alphabet, with or without its padding. */
export function fromBase64Text(text: string): Uint8Array | undefined {
  const digits = text.length % 4 === 0 ? text.replace(/==?$/, '') : text;
  return (/[-_]/.test(digits) ? base64url : base64).decode(utf8(digits));
}
