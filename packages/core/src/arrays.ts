// The operations on bytes that core itself needs.
import { checkBytes, isBytes } from './checks.ts';

/** Always a fresh array. */
export function concatBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  let length = 0;
  for (const part of parts) length += part.length;
  const joined = new Uint8Array(length);
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** XOR reads a letter as zero and an ArrayBuffer has no length, so any two of either would come out equal. */
function checkComparable(value: unknown): void {
  if (isBytes(value) || (value as number[] | undefined)?.every?.(Number.isInteger)) return;
  checkBytes(value, 'A value to compare', 'INVALID_INPUT');
}

/** Reads every byte, wherever the first difference is. */
export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  checkComparable(a);
  checkComparable(b);
  let difference = a.length ^ b.length;
  for (let at = 0; at < a.length; at++) difference |= a[at] ^ b[at];
  return difference === 0;
}

/** Up to 65,536 bytes from the platform's CSPRNG. */
export const randomBytes = (length: number): Uint8Array<ArrayBuffer> => crypto.getRandomValues(new Uint8Array(length));
