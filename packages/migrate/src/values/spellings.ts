// How databases and their exports spell tokens, bytes and missing values.
import { fromHex, isBytes } from '@cipherloom/core/bytes';

export const looksLikeToken = (text: string): boolean => /^\s*e[wy][\w-]{8,}\./.test(text);

/** Where a ciphertext should be: blank, or how a database export spells a missing value. */
export const meansNothing = (text: string): boolean => /^\s*(?:NULL|null|\\N|\\x)?\s*$/.test(text);

const isHex = (text: string): boolean => text.length % 2 === 0 && /^[\da-f]*$/i.test(text);

/** The bytes of PostgreSQL's `\x0a1b`. */
export const fromBytea = (text: string): Uint8Array | undefined =>
  text.startsWith('\\x') && isHex(text.slice(2)) ? fromHex(text.slice(2)) : undefined;

/** The JWE token that a text or binary column holds, if it holds one. */
export function tokenIn(value: string | Uint8Array): string | undefined {
  if (isBytes(value) && value[0] !== 0x65) return undefined;
  const text = isBytes(value) ? new TextDecoder().decode(value) : value;
  return looksLikeToken(text) ? text.trim() : undefined;
}

function fromBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
  } catch {
    return undefined;
  }
}

const READINGS: Readonly<Record<string, (text: string) => Uint8Array | undefined>> = {
  hex(text) {
    const digits = text.trim().replace(/^(0x|\\x)/i, '');
    return isHex(digits) ? fromHex(digits) : undefined;
  },
  base64: fromBase64,
  // Ruby's attr_encrypted marks an encoded salt in this way.
  markedBase64: (text) => (text.startsWith('_') ? fromBase64(text.slice(1)) : undefined),
  text: (text) => (fromBytea(text) ? undefined : new TextEncoder().encode(text)),
};

export interface Reading {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What a stored IV or salt may stand for. Where some readings have the wanted size, only those. */
export function readingsOf(value: string | Uint8Array, wantedSize?: number): Reading[] {
  if (isBytes(value)) return [{ name: 'bytes', bytes: value }];
  const all = Object.entries(READINGS).flatMap(([name, read]) => {
    const bytes = read(value);
    return bytes?.length ? [{ name, bytes }] : [];
  });
  const fitting = all.filter(({ bytes }) => bytes.length === wantedSize);
  return fitting.length > 0 ? fitting : all;
}
