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

/** Three words in a row, or nothing but two. */
const PROSE = /(?:\b[A-Za-z][a-z]{2,11}[,.]? (?:[a-z]{1,2} )?){3}|^[A-Z]?[a-z]+,?(?: [A-Za-z][a-z]*[,.!?]?)+\s*$/;
const SPACED_HEX = /^[\da-f\s]*$/i;

/** What a text is, if it is plainly no hex or base64. Completes "The input". */
export function describeText(text: string): string | undefined {
  const start = text.slice(0, 256);
  if (/[^\t\n\r -\uffff]/.test(start)) return undefined;
  if (/AGE ENCRYPTED FILE/i.test(text) && !/^-----BEGIN AGE ENCRYPTED FILE-----/.test(text)) {
    return 'is damaged age armor: it must start with the line "-----BEGIN AGE ENCRYPTED FILE-----"';
  }
  const foreign = describeForeign(text);
  if (foreign) return foreign;
  if (start.startsWith('-----BEGIN AGE')) return 'is an age file';
  if (/^\{\s*"/.test(start)) return 'is JSON, not hex or base64';
  return PROSE.test(start) && !SPACED_HEX.test(start) ? 'does not look encrypted: it looks like text' : undefined;
}
