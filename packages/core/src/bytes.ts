// Helpers for the authors of providers, modes and formats.
import { fail } from './errors.ts';

export { concatBytes, equalBytes, randomBytes } from './arrays.ts';
export { checkBytes, checkKeys, isBytes, listSizes } from './checks.ts';
export { checkOutput, copyToOutput } from './output.ts';
export { snapshot } from './snapshot.ts';
export { didYouMean, normalizeName } from './suggest.ts';

export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/** For keys, IVs and salts. `what` names the value in the error, which never repeats it. */
export function fromHex(text: string, what = 'The value'): Uint8Array<ArrayBuffer> {
  if (typeof text !== 'string' || text.length % 2 || /[^0-9a-f]/i.test(text)) {
    fail('INVALID_INPUT', `${what} must be hex, two digits to a byte`);
  }
  return Uint8Array.from({ length: text.length / 2 }, (_, at) => Number.parseInt(text.slice(2 * at, 2 * at + 2), 16));
}

/** Goes by the byte-order mark, or else by the zero byte that UTF-16 puts beside a leading ASCII character. */
export function detectTextEncoding(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** The text of a UTF-8 or UTF-16 file, without its byte-order mark. `what` names the file in the error. */
export function decodeText(bytes: Uint8Array, what = 'The input'): string {
  try {
    return new TextDecoder(detectTextEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    return fail('INVALID_INPUT', `${what} is neither UTF-8 nor UTF-16 text: save it as UTF-8`);
  }
}
