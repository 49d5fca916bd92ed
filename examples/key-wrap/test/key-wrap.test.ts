import { createCipheriv } from 'node:crypto';
import { createLoom } from 'cipherloom';
import { expect, it } from 'vitest';
import { codeOf, hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import { unwrapKey, wrapKey } from '../src/index.ts';

const loom = createLoom();
const wrappingKey = unhex('000102030405060708090a0b0c0d0e0f');
const aes = loom.blockCipher('AES', wrappingKey);

it.each(['node', 'noble', 'forge'])("gives RFC 3394's first vector on %s", (provider) => {
  const cipher = loom.blockCipher('AES', wrappingKey, { provider });
  const [key, wrapped] = ['00112233445566778899aabbccddeeff', '1fa68b0a8112b447aef34bd8fb5a7b829d3e862371d2cfe5'];
  expect(hex(wrapKey(cipher, unhex(key)))).toBe(wrapped);
  expect(hex(unwrapKey(cipher, unhex(wrapped)))).toBe(key);
});

it.each([16, 24, 32, 400])('agrees with OpenSSL on a %i-byte key', (length) => {
  const key = seededBytes(length);
  const wrapped = createCipheriv('aes128-wrap', wrappingKey, Buffer.alloc(8, 0xa6)).update(key);
  expect(hex(wrapKey(aes, key))).toBe(hex(wrapped));
  expect(unwrapKey(aes, wrapped)).toEqual(key);
});

it('refuses altered data, odd lengths and small blocks', () => {
  const wrapped = wrapKey(aes, seededBytes(16));
  wrapped[20] ^= 1;
  expect(codeOf(() => unwrapKey(aes, wrapped))).toBe('DECRYPTION_FAILED');
  expect(codeOf(() => wrapKey(aes, seededBytes(20)))).toBe('INVALID_INPUT');
  expect(codeOf(() => wrapKey(loom.blockCipher('Blowfish', wrappingKey), seededBytes(16)))).toBe('UNSUPPORTED');
});
