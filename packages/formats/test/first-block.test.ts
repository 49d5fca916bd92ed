import { expect, it } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { garbledBits, plainBits } from '../src/identify/first-block.ts';

const xor = (a, b) => a.map((byte, at) => byte ^ b[at]);
const spell = (alphabet, seed) => seededBytes(16, seed).map((byte) => alphabet.charCodeAt(byte % alphabet.length));
const ZERO = new Uint8Array(16);
const DIGITS = '0123456789';
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
/** The odds at which a confidence is 0.9. */
const HIGH_BITS = Math.log2(9);

const marginOf = (block, iv, origin) => plainBits(block) - garbledBits(block, iv, origin, false).bits;

it('sees sixteen "0" characters behind a block that a zero IV leaves printable', () => {
  const block = utf8('DDCBDYQD88888888');
  const { bits, suspect } = garbledBits(block, ZERO, 'guessed', true);
  expect(suspect).toBe(0x30);
  expect(bits).toBeGreaterThan(plainBits(block) + 10);
});

it.each([
  // Random letters mostly stay letters under another IV of digits, so there even a clean block proves little.
  ['letters', LETTERS, DIGITS, 1],
  ['digits', DIGITS, DIGITS, 40],
  ['letters, with IVs of letters', LETTERS, LETTERS, 40],
])('seldom trusts a garbled block of %s', (_, alphabet, ivAlphabet, least) => {
  let [trustedWrong, trustedRight] = [0, 0];
  for (let seed = 0; seed < 300; seed += 3) {
    const [text, iv, other] = [spell(alphabet, seed), spell(ivAlphabet, seed + 1), spell(ivAlphabet, seed + 2)];
    if (marginOf(xor(text, iv), ZERO, 'guessed') > HIGH_BITS) trustedWrong++;
    if (marginOf(xor(xor(text, iv), other), other, 'given') > HIGH_BITS) trustedWrong++;
    if (marginOf(text, iv, 'given') > HIGH_BITS) trustedRight++;
  }
  expect(trustedWrong).toBeLessThanOrEqual(2);
  expect(trustedRight).toBeGreaterThanOrEqual(least);
});
