// Between text and bytes.
import { CipherloomError, type Session } from '@cipherloom/core';

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Below this length a loop is quicker than a call into the platform. */
const SHORT = 256;

export function utf8(text: string): Uint8Array {
  if (text.length > SHORT) return new TextEncoder().encode(text);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127) return new TextEncoder().encode(text);
    bytes[at] = code;
  }
  return bytes;
}

/** One character for each of a few thousand bytes at most. */
export const latin1 = (bytes: Uint8Array): string => Reflect.apply(String.fromCharCode, undefined, bytes);

export function fromLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function utf16le(text: string): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), true);
  return new Uint8Array(view.buffer);
}

/** Re-encodes text piece by piece. `invalid` makes the error for bytes that are not such text. */
export function transcode(
  from: TextEncoding,
  encode: (text: string) => Uint8Array,
  invalid: () => CipherloomError,
): Session {
  const decoder = new TextDecoder(from, { fatal: true });
  const convert = (chunk?: Uint8Array): Uint8Array => {
    try {
      return encode(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw invalid();
    }
  };
  return { update: convert, final: () => convert() };
}

export const invalidInput = (message: string): CipherloomError => new CipherloomError('INVALID_INPUT', message);

/** Undefined unless the bytes are UTF-8. A byte-order mark is kept. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  // Outside the `try`, so that a platform without one is not taken for bad bytes.
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
