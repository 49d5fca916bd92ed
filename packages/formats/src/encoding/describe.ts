// Says what a message looks like, for errors. It never repeats the content, which may be plaintext.
import { latin1 } from './text.ts';

const KNOWN_STARTS: readonly (readonly [RegExp, string])[] = [
  [/^Salted__/, 'has the "Salted__" header of the openssl, cryptojs, crypt-cbc and gibberish formats'],
  [/^RandomIV/, 'has the "RandomIV" header of the crypt-cbc format with header "randomiv"'],
  [/^(age-encryption\.org\/|-----BEGIN AGE)/, 'is an age file'],
  [/^-----BEGIN PGP/, 'is an OpenPGP message, which gpg opens'],
  [/^\{\s*"/, 'is JSON'],
  [/^U2FsdGVkX1/, 'is a "Salted__" message that is still in base64'],
];

/** Completes "..., but". */
export function describeBytes(message: Uint8Array): string {
  if (message.length === 0) return 'the input is empty';
  const start = latin1(message.subarray(0, 64));
  const known = KNOWN_STARTS.find(([pattern]) => pattern.test(start));
  if (known) return `the input ${known[1]}`;
  return `the input ${/^[\t\n\r -~]{22,}$/.test(start) ? 'is text' : 'has no known header'}`;
}
