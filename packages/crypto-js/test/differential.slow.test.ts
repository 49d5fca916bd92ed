import CryptoJS from '@cipherloom/crypto-js';
import original from 'crypto-js';
import { expect, it } from 'vitest';
import { compareWithOriginal } from './compare.ts';

const { AES, enc } = CryptoJS;

compareWithOriginal(1000, 200);

it('agrees on a long message, and on the default of 250,000 iterations', () => {
  const text = 'aé€😀'.repeat(10_000);
  expect(original.AES.decrypt(`${AES.encrypt(text, 'password')}`, 'password').toString(original.enc.Utf8)).toBe(text);
  expect(AES.decrypt(`${original.AES.encrypt(text, 'password')}`, 'password').toString(enc.Utf8)).toBe(text);
  const expected = process.getBuiltinModule('crypto').pbkdf2Sync('a', 'b', 250_000, 16, 'sha256').toString('hex');
  expect(`${CryptoJS.PBKDF2('a', 'b')}`).toBe(expected);
});

it.each(['CBC', 'CFB', 'CTR', 'ECB', 'OFB'])('agrees across the pieces of a long message in %s', (mode) => {
  // The counter wraps round in the second piece.
  const iv = original.enc.Hex.parse('00112233445566778899aabbffffeff0');
  const [key, data] = [original.MD5('key'), original.enc.Latin1.parse('0123456789a'.repeat(12_500))];
  const ours = AES.encrypt(data, key, { iv, mode: CryptoJS.mode[mode] });
  expect(`${ours}`).toBe(`${original.AES.encrypt(data, key, { iv, mode: original.mode[mode] })}`);
  for (const message of [ours, ours, `${ours}`]) {
    expect(`${AES.decrypt(message, key, { iv, mode: CryptoJS.mode[mode] })}`).toBe(`${data}`);
  }
});
