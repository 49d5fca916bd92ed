// Base64 over an alphabet of 64 digits and, if it has a 65th character, that padding. Programs swap in their own `_map`.
import { WordArray } from '../lib/word-array.ts';
import { toBytes, toWords } from '../lib/words.ts';
import { natives } from '../natives.ts';
import { fromCharCodes } from './strings.ts';

const STANDARD = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=';
const URL_SAFE = `${STANDARD.slice(0, 62)}-_`;

interface Tables {
  /** Character codes by value. */
  readonly codes: Uint16Array;
  /** Values by character code. */
  readonly values: Uint8Array;
}

const tables = new Map<string, Tables>();

function tablesOf(alphabet: string): Tables {
  let known = tables.get(alphabet);
  if (!known) {
    const codes = Uint16Array.from({ length: alphabet.length }, (_, value) => alphabet.charCodeAt(value));
    known = { codes, values: new Uint8Array(Math.max(255, ...codes) + 1) };
    for (let value = 0; value < codes.length; value++) known.values[codes[value]] = value;
    tables.set(alphabet, known);
  }
  return known;
}

/** Four digits for each group of up to three bytes, without padding. */
function toDigits(bytes: Uint8Array, alphabet: string): string {
  const { codes } = tablesOf(alphabet);
  const digits = new Uint16Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3, to += 4) {
    const group = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    digits[to] = codes[group >>> 18];
    digits[to + 1] = codes[(group >>> 12) & 63];
    digits[to + 2] = codes[(group >>> 6) & 63];
    digits[to + 3] = codes[group & 63];
  }
  return fromCharCodes(digits);
}

/** `length` is that of `bytes`, or half a byte less. */
export function encodeBase64(bytes: Uint8Array, length: number, alphabet: string): string {
  if (natives && alphabet === STANDARD && length === bytes.length) return natives.toText(bytes, 'base64');
  const count = length > 0 ? Math.ceil((4 * length) / 3) : 0;
  return toDigits(bytes, alphabet).slice(0, count) + alphabet.charAt(64).repeat(-count & 3);
}

function stringify(data: WordArray, alphabet: string): string {
  data.clamp();
  return encodeBase64(toBytes(data), data.sigBytes, alphabet);
}

/** A character outside the alphabet is not skipped: it counts as the digit zero, even if it is a line break. */
function fromDigits(text: string, count: number, alphabet: string): Uint8Array {
  const { values } = tablesOf(alphabet);
  const digit = (at: number): number => (at < count ? values[text.charCodeAt(at)] : 0);
  const bytes = new Uint8Array(Math.floor((3 * count) / 4));
  for (let from = 0, to = 0; from < count; from += 4, to += 3) {
    const group = (digit(from) << 18) | (digit(from + 1) << 12) | (digit(from + 2) << 6) | digit(from + 3);
    bytes[to] = group >>> 16;
    bytes[to + 1] = group >>> 8;
    bytes[to + 2] = group;
  }
  return bytes;
}

/** Groups of four digits that are compared at a time. A second string of the whole length would cost fresh memory. */
const GROUPS_PER_CHECK = 16384;

/** Node reads stray characters differently, so its answer counts only if it encodes back to the same text. */
function fromCleanText(text: string): Uint8Array | undefined {
  if (!natives) return undefined;
  const bytes = natives.fromText(text, 'base64');
  for (let start = 0; 4 * start < text.length; start += GROUPS_PER_CHECK) {
    const end = start + GROUPS_PER_CHECK;
    const piece = text.length > 4 * GROUPS_PER_CHECK ? bytes.subarray(3 * start, 3 * end) : bytes;
    if (natives.toText(piece, 'base64') !== text.slice(4 * start, 4 * end)) return undefined;
  }
  return bytes;
}

function parse(text: string, alphabet: string): WordArray {
  const paddingAt = alphabet.length > 64 ? text.indexOf(alphabet[64]) : -1;
  const clean = alphabet === STANDARD && typeof text === 'string' ? fromCleanText(text) : undefined;
  const bytes = clean ?? fromDigits(text, paddingAt < 0 ? text.length : paddingAt, alphabet);
  return WordArray.create(toWords(bytes), bytes.length);
}

export const Base64 = {
  _map: STANDARD,
  stringify(data: WordArray): string {
    return stringify(data, this._map);
  },
  parse(text: string): WordArray {
    return parse(text, this._map);
  },
};

export const Base64url = {
  _map: STANDARD,
  _safe_map: URL_SAFE,
  stringify(data: WordArray, urlSafe = true): string {
    return stringify(data, urlSafe ? this._safe_map : this._map);
  },
  parse(text: string, urlSafe = true): WordArray {
    return parse(text, urlSafe ? this._safe_map : this._map);
  },
};
