// Between bytes and strings, by the fastest way that this platform has. Jest's jsdom and React Native lack TextDecoder.
import { natives } from '../natives.ts';

/** Well within every engine's limit on arguments. */
const CODES_PER_CALL = 8192;

export function fromCharCodes(codes: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < codes.length; at += CODES_PER_CALL) {
    text += Reflect.apply(String.fromCharCode, undefined, codes.subarray(at, at + CODES_PER_CALL));
  }
  return text;
}

export const bytesToLatin1 = (bytes: Uint8Array): string => natives?.toText(bytes, 'latin1') ?? fromCharCodes(bytes);

/** Keeps the low byte of each character. */
export function latin1ToBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

const HEX_DIGITS = latin1ToBytes('0123456789abcdef');

export function bytesToHex(bytes: Uint8Array): string {
  if (natives) return natives.toText(bytes, 'hex');
  const codes = new Uint8Array(2 * bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    codes[2 * at] = HEX_DIGITS[bytes[at] >> 4];
    codes[2 * at + 1] = HEX_DIGITS[bytes[at] & 15];
  }
  return fromCharCodes(codes);
}

const encoder = typeof TextEncoder === 'function' ? new TextEncoder() : undefined;

/** With the `u` flag, the halves of a proper pair do not match. */
const LONE_SURROGATE = /[\ud800-\udfff]/u;

export function utf8ToBytes(text: string): Uint8Array {
  const bytes =
    natives?.fromText(text, 'utf8') ?? encoder?.encode(text) ?? latin1ToBytes(unescape(encodeURIComponent(text)));
  if (bytes.length > text.length && LONE_SURROGATE.test(text)) {
    throw new URIError('URI malformed: the string holds half of a surrogate pair, which UTF-8 cannot encode');
  }
  return bytes;
}

function strictDecoder(): TextDecoder | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  } catch {
    return undefined; // Absent, or a polyfill without `fatal`.
  }
}

const decoder = strictDecoder();

/** Throws unless the bytes are valid UTF-8. */
export const bytesToUtf8 = (bytes: Uint8Array): string =>
  decoder?.decode(bytes) ?? decodeURIComponent(escape(bytesToLatin1(bytes)));
