// As much of Ruby's Marshal as a string, and Rails' envelope around one, need. It never builds an object.
import { concatBytes } from '@cipherloom/core/bytes';
import { passwordText } from '../../encoding/password.ts';
import { latin1, utf8 } from '../../encoding/text.ts';

export type Marshalled = Uint8Array | boolean | null | Map<string, Marshalled>;

/** The envelope is a hash in a hash, and the innermost string names its encoding with another. */
const DEEPEST = 4;
const LONGEST_KEY = 64;

export const isMarshal = (bytes: Uint8Array): boolean => bytes[0] === 4 && bytes[1] === 8;

/** Methods give undefined for what is cut short or of any other type. */
class Reader {
  readonly #bytes: Uint8Array;
  #at = 2;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  whole(): Marshalled | undefined {
    const value = this.#value(0);
    return this.#at === this.#bytes.length ? value : undefined;
  }

  #type(): string {
    return String.fromCharCode(this.#bytes[this.#at++]);
  }

  /** 0 is itself, 1 to 4 count the little-endian bytes that follow, and 6 to 127 stand for 1 to 122. */
  #count(): number | undefined {
    const first = this.#bytes[this.#at++];
    if (!(first < 128)) return undefined;
    if (first > 4) return first - 5;
    const digits = this.#take(first);
    return digits?.reduceRight((sum, digit) => 256 * sum + digit, 0);
  }

  #take(length: number | undefined): Uint8Array | undefined {
    if (length === undefined || length > this.#bytes.length - this.#at) return undefined;
    this.#at += length;
    return this.#bytes.subarray(this.#at - length, this.#at);
  }

  /** A string's instance variables, which say its encoding. A name seen before is a link to it. */
  #skipVariables(depth: number): boolean {
    const count = this.#count();
    if (count === undefined) return false;
    for (let index = 0; index < count; index++) {
      const type = this.#type();
      const name = type === ':' ? this.#take(this.#count()) : type === ';' ? this.#count() : undefined;
      if (name === undefined || this.#value(depth + 1) === undefined) return false;
    }
    return true;
  }

  #hash(depth: number): Marshalled | undefined {
    const count = this.#count();
    if (count === undefined) return undefined;
    const hash = new Map<string, Marshalled>();
    for (let index = 0; index < count; index++) {
      const key = this.#value(depth + 1);
      const value = this.#value(depth + 1);
      if (!ArrayBuffer.isView(key) || key.length > LONGEST_KEY || value === undefined) return undefined;
      hash.set(latin1(key), value);
    }
    return hash;
  }

  #value(depth: number): Marshalled | undefined {
    if (depth > DEEPEST) return undefined;
    switch (this.#type()) {
      case '0':
        return null;
      case 'T':
        return true;
      case 'F':
        return false;
      case '"':
        return this.#take(this.#count());
      case 'I': {
        const text = this.#type() === '"' ? this.#take(this.#count()) : undefined;
        return text && this.#skipVariables(depth) ? text : undefined;
      }
      case '{':
        return this.#hash(depth);
      default:
        return undefined;
    }
  }
}

/** Undefined unless the bytes are exactly one string, or hashes of strings. Strings are views of them. */
export const loadMarshal = (bytes: Uint8Array): Marshalled | undefined =>
  isMarshal(bytes) ? new Reader(bytes).whole() : undefined;

function dumpCount(count: number): Uint8Array {
  if (count < 123) return Uint8Array.of(count && count + 5);
  const digits: number[] = [];
  for (let rest = count; rest > 0; rest >>>= 8) digits.push(rest & 255);
  return Uint8Array.of(digits.length, ...digits);
}

/** Ruby reads it as a UTF-8 string, or as a binary one where it is not valid UTF-8. */
export function dumpString(bytes: Uint8Array): Uint8Array {
  const [before, after] = passwordText(bytes) === undefined ? ['"', ''] : ['I"', '\x06:\x06ET'];
  return concatBytes([utf8(`\x04\x08${before}`), dumpCount(bytes.length), bytes, utf8(after)]);
}
