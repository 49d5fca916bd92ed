import { expect, it } from 'vitest';
import { codeOf, hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import { loom } from './support.ts';

const under = (padding) => loom.cipher({ cipher: 'XTEA', mode: 'ECB', padding }, seededBytes(16));
const padded = (padding, text) => hex(under('none').decrypt(under(padding).encrypt(unhex(text))));
const unpadded = (padding, text) => hex(under(padding).decrypt(under('none').encrypt(unhex(text))));

it.each([
  ['pkcs7', '030303', '08'.repeat(8)],
  ['iso7816', '800000', '80'.padEnd(16, '0')],
  ['x923', '000003', '08'.padStart(16, '0')],
  ['zero', '000000', ''],
  ['zero-always', '000000', '00'.repeat(8)],
  ['space', '202020', '20'.repeat(8)],
])('%s', (padding, afterFive, afterWhole) => {
  for (const [text, tail] of [
    ['aa'.repeat(5), afterFive],
    ['aa'.repeat(8), afterWhole],
    ['', afterWhole],
  ]) {
    expect(padded(padding, text)).toBe(text + tail);
    expect(unpadded(padding, text + tail)).toBe(text);
  }
});

it('iso10126 fills with random bytes and reads only the count', () => {
  expect(padded('iso10126', '')).toMatch(/^.{14}08$/);
  expect(padded('iso10126', '')).not.toBe(padded('iso10126', ''));
  expect(unpadded('iso10126', 'aabbccddee123403')).toBe('aabbccddee');
});

it('keeps a message that ends like its padding', () => {
  expect(unpadded('iso7816', 'aa80008000000000')).toBe('aa8000');
  expect(unpadded('pkcs7', 'aa02020202020202')).toBe('aa0202020202');
  expect(unpadded('zero', 'aa00aa0000000000')).toBe('aa00aa');
});

it.each([
  ['pkcs7', 'aaaaaaaaaaaaaa00'],
  ['pkcs7', '0909090909090909'],
  ['pkcs7', '0708080808080808'],
  ['pkcs7', 'aaaaaaaaaa030203'],
  ['x923', 'aaaaaaaaaa010003'],
  ['x923', '0000000000000000'],
  ['iso10126', 'aaaaaaaaaaaaaaff'],
  ['iso7816', '0000000000000000'],
  ['iso7816', 'aaaaaaaa80000100'],
])('%s refuses %s', (padding, text) => {
  expect(codeOf(() => unpadded(padding, text))).toBe('DECRYPTION_FAILED');
});
