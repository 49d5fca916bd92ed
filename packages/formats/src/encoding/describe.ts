// Says what a message looks like, for errors. It never repeats the content, which may be plaintext.
import { describeForeign } from './foreign.ts';
import { latin1 } from './text.ts';

const KNOWN_STARTS: readonly (readonly [RegExp, string])[] = [
  [/^Salted__/, 'has the "Salted__" header of the openssl, cryptojs, crypt-cbc and gibberish formats'],
  [/^RandomIV/, 'has the "RandomIV" header of the crypt-cbc format with header "randomiv"'],
  [/^(age-encryption\.org\/|-----BEGIN AGE)/, 'is an age file'],
  [/^\{\s*"/, 'is JSON'],
  [/^U2FsdGVkX1/, 'is a "Salted__" message that is still in base64'],
];

const knownStart = (message: Uint8Array): string | undefined =>
  KNOWN_STARTS.find(([pattern]) => pattern.test(latin1(message.subarray(0, 64))))?.[1];

/** Completes "It". */
export const describeHeader = (message: Uint8Array): string => knownStart(message) ?? 'has no header';

/** Completes "..., but". */
export function describeBytes(message: Uint8Array): string {
  if (message.length === 0) return 'the input is empty';
  const isText = /^[\t\n\r -~]{22,}$/.test(latin1(message.subarray(0, 64)));
  return `the input ${describeForeign(message) ?? knownStart(message) ?? (isText ? 'is text' : 'has no known header')}`;
}

/** Three words in a row. */
export const isProse = (text: string): boolean =>
  /(?:\b[A-Za-z][a-z]{2,11}[,.]? (?:[a-z]{1,2} )?){3}/.test(text.slice(0, 256));
