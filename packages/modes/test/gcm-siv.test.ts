import { gcmsiv } from '@noble/ciphers/aes.js';
import { expect, it } from 'vitest';
import { codeOf, hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import { expectCiphertext, loom } from '../../../test/support/each-provider.ts';

const spec = { cipher: 'AES', mode: 'GCM-SIV' };
const filled = (first: string, length: number) => unhex(first.padEnd(2 * length, '0'));

it.each([
  ['01', 16, '03', '', '', 'dc20e2d83f25705bb49e439eca56de25'],
  ['01', 16, '03', '', '0100000000000000', 'b5d839330ac7b786578782fff6013b815b287c22493a364c'],
  ['01', 16, '03', '01', '0200000000000000', '1e6daba35669f4273b0a1a2560969cdf790d99759abd1508'],
  ['01', 32, '03', '', '', '07f5f4169bbf55a8400cd47ea6fd400f'],
  // The counter wraps in this one.
  [
    '00',
    32,
    '00',
    '',
    '000000000000000000000000000000004db923dc793ee6497c76dcc03a98e108',
    'f3f80f2cf0cb2dd9c5984fcda908456cc537703b5ba70324a6793a7bf218d3eaffffffff000000000000000000000000',
  ],
])('gives answer %# of RFC 8452', (key, keySize, iv, aad, plaintext, ciphertext) => {
  const message = { key: filled(key, keySize), iv: filled(iv, 12), aad: unhex(aad), plaintext: unhex(plaintext) };
  expectCiphertext({ spec, ...message }, ciphertext);
});

it('agrees with noble on a 24-byte key, which the RFC leaves out', () => {
  const [key, iv, aad, plaintext] = [24, 12, 33, 100].map((length) => seededBytes(length, length));
  expectCiphertext({ spec: 'aes-192-gcm-siv', key, iv, aad, plaintext }, hex(gcmsiv(key, iv, aad).encrypt(plaintext)));
});

it('refuses any altered byte, and other IV and tag sizes', () => {
  const [key, iv] = [seededBytes(32), seededBytes(12)];
  const cipher = loom.cipher('twofish-256-gcm-siv', key);
  const ciphertext = cipher.encrypt(seededBytes(20), { iv });
  for (const place of ciphertext.keys()) {
    const altered = ciphertext.map((byte, at) => (at === place ? byte ^ 0x80 : byte));
    expect(codeOf(() => cipher.decrypt(altered, { iv }))).toBe('DECRYPTION_FAILED');
  }
  expect(codeOf(() => cipher.encrypt(key, { iv: seededBytes(16) }))).toBe('INVALID_IV');
  expect(codeOf(() => loom.cipher({ ...spec, tagLength: 12 }, key))).toBe('INVALID_CONFIG');
});
