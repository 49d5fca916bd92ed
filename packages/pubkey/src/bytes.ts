import { checkBytes } from '@cipherloom/core/bytes';
import type { Data } from '@cipherloom/digest';
import { fail } from './errors.ts';

export function toBytes(data: Data, what: string): Uint8Array {
  if (typeof data === 'string') return new TextEncoder().encode(data);
  checkBytes(data, what, 'INVALID_INPUT');
  return data;
}

export const toBase64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

/** Either alphabet, with any white space. Buffer alone would skip what it cannot read. */
export function fromBase64(text: string, what: string): Uint8Array {
  const digits = text.replace(/\s/g, '').replace(/={1,2}$/, '');
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) fail('INVALID_KEY', `${what} is not valid base64`);
  const bytes = Buffer.alloc(Math.floor((digits.length * 3) / 4));
  bytes.write(digits, 'base64');
  return bytes;
}
