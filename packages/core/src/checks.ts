// Argument checks that every package shares, so that the same mistake reads the same everywhere.
import { type ErrorCode, fail } from './errors.ts';
import { didYouMean } from './suggest.ts';

/** Also true for a Buffer, and for bytes from another realm such as a test sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return (
    value instanceof Uint8Array ||
    (ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array')
  );
}

/** Such as `object`, `array`, `map` or `null`. */
export const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1).toLowerCase();

export function checkBytes(value: unknown, what: string, code: ErrorCode): asserts value is Uint8Array {
  if (isBytes(value)) return;
  const hint =
    typeof value === 'string'
      ? `: ${code === 'INVALID_KEY' ? 'derive a key from a password, or ' : ''}convert the text to bytes`
      : '';
  fail(code, `${what} must be a Uint8Array, got ${kindOf(value)}${hint}`);
}

/** Refuses anything but an object whose keys are all known. Binary data, such as an ArrayBuffer, would pass for `{}`. */
export function checkKeys(value: unknown, known: readonly string[], what: string): void {
  if (typeof value !== 'object' || !value || Array.isArray(value) || 'byteLength' in value) {
    fail('INVALID_CONFIG', `${what} must be an object such as { ${known.join(', ')} }`);
  }
  for (const key in value) {
    if (!known.includes(key)) fail('INVALID_CONFIG', `Unknown key "${key}" in ${what}.${didYouMean(key, known)}`);
  }
}

/** Quotes a string, or `'12'` would be refused for not being 12. */
export const shown = (value: unknown): string => (typeof value === 'string' ? `"${value}"` : String(value));

/** Sorted sizes in words: "16, 24 or 32", or "1 to 72". */
export function listSizes(sizes: readonly number[]): string {
  const last = sizes.at(-1) as number;
  if (sizes.length > 3 && last - sizes[0] === sizes.length - 1) return `${sizes[0]} to ${last}`;
  return sizes.join(', ').replace(/, (?=\d+$)/, ' or ');
}
