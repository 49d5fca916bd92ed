// Reads hex and base64 piece by piece, passing over line breaks and stopping at a closing quote.
import type { Session } from '@cipherloom/core';
import { NOTHING } from '../streams/sessions.ts';
import { invalidInput, latin1 } from './text.ts';

export const ALPHABETS = {
  hex: '0123456789abcdef',
  base64: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
  base64url: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_',
};

type Radix = 'hex' | 'base64';

const BACKSLASH = 92;
const ESCAPED: Readonly<Record<string, number>> = { '\\/': 47, '\\n': 10, '\\r': 13 };

const tables: Partial<Record<Radix, Int8Array>> = {};

/** The value of each byte as a digit, or -1. */
function buildTable(radix: Radix): Int8Array {
  const table = new Int8Array(256).fill(-1);
  const { hex, base64, base64url } = ALPHABETS;
  for (const alphabet of radix === 'hex' ? [hex, hex.toUpperCase()] : [base64, base64url]) {
    for (let value = 0; value < alphabet.length; value++) table[alphabet.charCodeAt(value)] = value;
  }
  return table;
}

const startOf = (chunk: Uint8Array): string => latin1(chunk.subarray(0, 4096));

/** Whether this is base64 but for a few spaces. Unlike words, base64 has digits, or capitals after small letters. */
function lostItsPlus(chunk: Uint8Array): boolean {
  const text = startOf(chunk).replace(/^ +| +$/gm, '');
  const spaces = text.split(' ').length - 1;
  return /^[A-Za-z\d+/\s\\]*=*[\s"'`)]*$/.test(text) && /[a-z][A-Z\d]/.test(text) && spaces <= 1 + text.length / 16;
}

const isEscapedBase64 = (chunk: Uint8Array): boolean =>
  !/[^\w+/=%\s"'`)-]|%(?!2[bf]|3d|0[ad]|25|.?$)/i.test(startOf(chunk));

const hasParts = (chunk: Uint8Array): boolean => /^[\w+/=-]{16,}[:.|$;]{1,2}[\w+/=-]{16}/.test(startOf(chunk));

export class DigitReader implements Session {
  readonly #radix: Radix;
  readonly #table: Int8Array;
  /** What must still come after the digits, such as a closing quote. */
  #closers: string;
  /** Read, but short of a whole byte. */
  #bits = 0;
  #bitCount = 0;
  #digits = 0;
  #padding = 0;
  #line = 1;
  #lineStart = 0;
  #state: 'digits' | 'space' | 'ended' = 'digits';
  /** What has come of one of JSON's escapes. */
  #escape = '';

  constructor(radix: Radix, closers = '') {
    tables[radix] ??= buildTable(radix);
    this.#radix = radix;
    this.#table = tables[radix];
    this.#closers = closers;
  }

  update(chunk: Uint8Array): Uint8Array {
    const table = this.#table;
    const width = this.#radix === 'hex' ? 4 : 6;
    let end = chunk.length;
    // Sized exactly for a value on one line, which spares a copy.
    while (end > 0 && table[chunk[end - 1]] < 0 && !this.#escape) end--;
    const output = new Uint8Array(Math.floor((end * width + this.#bitCount) / 8));
    let written = 0;
    for (let at = 0; at < chunk.length; ) {
      if (this.#escape || chunk[at] === BACKSLASH) {
        const meant = this.#unescape(chunk[at++]);
        if (meant !== undefined) for (const byte of this.update(Uint8Array.of(meant))) output[written++] = byte;
        continue;
      }
      if (this.#state !== 'digits' || table[chunk[at]] < 0) {
        if (this.#takeOther(chunk[at], chunk)) at++;
        continue;
      }
      const start = at;
      let bits = this.#bits;
      let bitCount = this.#bitCount;
      for (; at < end; at++) {
        const value = table[chunk[at]];
        if (value < 0) break;
        bits = (bits << width) | value;
        bitCount += width;
        if (bitCount >= 8) {
          bitCount -= 8;
          output[written++] = bits >> bitCount;
        }
      }
      this.#bits = bits & ((1 << bitCount) - 1);
      this.#bitCount = bitCount;
      this.#digits += at - start;
    }
    return written === output.length ? output : output.subarray(0, written);
  }

  final(): Uint8Array {
    if (this.#closers) this.#refuse(`lacks its closing ${this.#closers[0]}, so it may be cut short`);
    if (this.#escape) this.#refuse('ends within a backslash escape');
    if (this.#radix === 'hex' && this.#bitCount) this.#refuse('has an odd number of digits: one is missing');
    // Short of its full padding, only the spare bits show that no digit is missing.
    const wanted = this.#bitCount / 2;
    const whole = this.#padding === wanted || (this.#padding < wanted && this.#bits === 0);
    if (this.#bitCount === 6 || !whole) this.#refuse('has lost characters, or is cut short');
    return NOTHING;
  }

  /** The byte that an escape stands for, once it is whole. Gson writes "=" as \u003d, and .NET "+" as \u002B. */
  #unescape(byte: number): number | undefined {
    const text = this.#escape + String.fromCharCode(byte);
    const isUnfinished = /^\\(?:u(?:0(?:0[0-7]?)?)?)?$/.test(text);
    this.#escape = isUnfinished ? text : '';
    if (isUnfinished) return undefined;
    const meant = /^\\u00[0-7][\da-fA-F]$/.test(text) ? Number.parseInt(text.slice(2), 16) : ESCAPED[text];
    return meant && meant !== BACKSLASH ? meant : this.#refuse(`has a stray backslash on line ${this.#line}`);
  }

  /** Handles all but a digit among digits. Returns false to have the byte read again. */
  #takeOther(byte: number, chunk: Uint8Array): boolean {
    const character = String.fromCharCode(byte);
    if (this.#table[byte] >= 0) {
      if (this.#state === 'ended') this.#refuse(`goes on after its end, on line ${this.#line}: are these two values?`);
      // A shell turns the breaks between full lines into spaces. Elsewhere, dropping one would shift all that follows.
      if (this.#digits % 64 && this.#digits % 76 && this.#digits % 60) {
        const cause = lostItsPlus(chunk) ? ', probably a "+" that URL decoding replaced: put it back' : '';
        this.#refuse(`has a space on line ${this.#line}${cause}`);
      }
      this.#state = 'digits';
      return false;
    }
    if (character === '\n' || character === '\r') {
      if (character === '\n') this.#line++;
      this.#lineStart = this.#digits;
      if (this.#state === 'space') this.#state = 'digits';
    } else if (character === ' ' || character === '\t') {
      if (this.#radix === 'base64' && this.#state === 'digits' && this.#digits > this.#lineStart) this.#state = 'space';
    } else if (character === '=' && this.#radix === 'base64') {
      this.#padding++;
      this.#state = 'ended';
    } else if (character === this.#closers[0]) {
      this.#closers = this.#closers.slice(1);
      this.#state = 'ended';
    } else if (character !== '-' && character !== ':') {
      this.#refuseCharacter(character, chunk);
    } else if (this.#radix !== 'hex' || this.#bitCount) {
      this.#refuseCharacter(character, chunk);
    }
    return true;
  }

  #refuseCharacter(character: string, chunk: Uint8Array): never {
    let cause = '';
    if (character === '%' && isEscapedBase64(chunk)) cause = ': if it comes from a URL, decode that first';
    else if (hasParts(chunk))
      cause = ": it seems to be several encoded parts, which a custom recipe's layout describes";
    return this.#refuse(`has a character on line ${this.#line} that does not belong in it${cause}`);
  }

  #refuse(problem: string): never {
    throw invalidInput(`The input, read as ${this.#radix}, ${problem}`);
  }
}
