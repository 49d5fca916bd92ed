import CryptoJS from '@cipherloom/crypto-js';
import { setRegistry } from '@cipherloom/crypto-js/registry';
import { CipherloomError, createLoom } from 'cipherloom';
import { js } from 'cipherloom/provider-js';
import original from 'crypto-js';
import { afterEach, expect, it } from 'vitest';
import { codeOf } from '../../../test/support/bytes.ts';
import { createLoader, STAND_IN } from './loader.ts';

afterEach(() => setRegistry(undefined));

const words = (C, length) => C.enc.Latin1.parse('0123456789abcdefghijklmnopqrstuv'.slice(0, length));

function seal(C, { cipher = 'AES', mode = 'CBC', keySize = 16, ivSize = 16 }) {
  const args = () => [words(C, keySize), { mode: C.mode[mode], iv: words(C, ivSize) }];
  return {
    encrypt: () => C[cipher].encrypt('A message of more than two blocks, by a little', ...args()).toString(),
    decrypt: (message) => C[cipher].decrypt(message, ...args()).toString(C.enc.Utf8),
  };
}

it("runs every cipher on the registry's providers, in every copy of the package", () => {
  const used = [];
  const watch = (definition) => ({
    ...definition,
    create(...args) {
      used.push(definition.name);
      return definition.create(...args);
    },
  });
  const watched = { name: 'watched', blocks: js.blocks.map(watch), ciphers: js.ciphers.map(watch) };
  setRegistry(createLoom({ providers: [watched], policy: 'legacy' }));
  const copy = createLoader(STAND_IN)();
  const ciphers = ['AES', 'DES', 'TripleDES', 'Blowfish', 'RC4', 'RC4Drop', 'Rabbit', 'RabbitLegacy'];
  for (const job of [...ciphers.map((cipher) => ({ cipher })), { mode: 'CTRGladman' }]) {
    expect(seal(copy, job).encrypt()).toBe(seal(original, job).encrypt());
  }
  expect(used).toEqual(['AES', 'DES', 'DES_EDE', 'Blowfish', 'RC4', 'RC4', 'Rabbit', 'Rabbit', 'AES']);

  setRegistry(undefined);
  seal(copy, {}).encrypt();
  expect(used).toHaveLength(9);
});

it('uses nothing outside the registry', () => {
  setRegistry(createLoom({ providers: [{ name: 'one', blocks: js.blocks.filter(({ name }) => name === 'DES') }] }));
  expect(codeOf(seal(CryptoJS, {}).encrypt)).toBe('UNKNOWN_ALGORITHM');
});

it.each([
  { cipher: 'DES' },
  { cipher: 'RC4' },
  { cipher: 'RabbitLegacy', keySize: 8 },
  { mode: 'ECB' },
  { mode: 'CTRGladman' },
  { mode: 'CTR', ivSize: 12 },
  { keySize: 20 },
])('under the safe policy, decrypts %j and refuses to encrypt it', (job) => {
  setRegistry(createLoom());
  expect(seal(CryptoJS, job).decrypt(seal(original, job).encrypt())).toMatch(/^A message .* little$/);
  expect(seal(CryptoJS, job).encrypt).toThrow(CipherloomError);
  expect(codeOf(seal(CryptoJS, job).encrypt)).toBe('POLICY');
});

it.each([{ mode: 'CBC' }, { mode: 'CFB' }, { mode: 'OFB' }, { mode: 'CTR' }, { cipher: 'Rabbit' }])(
  'encrypts %j under the safe policy, and only decrypts it under strict',
  (job) => {
    const message = seal(original, job).encrypt();
    setRegistry(createLoom());
    expect(seal(CryptoJS, job).encrypt()).toBe(message);
    setRegistry(createLoom({ policy: 'strict' }));
    expect(codeOf(seal(CryptoJS, job).encrypt)).toBe('POLICY');
    expect(seal(CryptoJS, job).decrypt(message)).toMatch(/^A message .* little$/);
  },
);

it('does not even decrypt under an odd AES key with the fips policy', () => {
  setRegistry(createLoom({ policy: 'fips' }));
  expect(codeOf(() => seal(CryptoJS, { keySize: 20 }).decrypt(seal(original, { keySize: 20 }).encrypt()))).toBe(
    'POLICY',
  );
});

it.each([null, 'legacy', { policy: 'legacy' }])('refuses %j as a registry', (value) => {
  expect(() => setRegistry(value)).toThrow(/takes a registry/);
});
