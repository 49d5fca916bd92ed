import { expect, it } from 'vitest';
import { codeOf, hex, seededBytes } from '../../../test/support/bytes.ts';
import { blocks, loom } from './setup.ts';

const SETTABLE = {
  MULTI2: [1, 1024],
  RC5: [12, 24],
  SAFER_K64: [6, 13],
  SAFER_K128: [6, 13],
  SAFER_SK64: [6, 13],
  SAFER_SK128: [6, 13],
};

/** Where the count follows from the key, for each key size in order. */
const BY_KEY_SIZE = {
  AES: [10, 12, 14],
  ARIA: [12, 14, 16],
  Anubis: [12, 13, 14, 15, 16, 17, 18],
  CAST5: [12, 12, 12, 12, 12, 12, 16, 16, 16, 16, 16, 16],
  Camellia: [18, 24, 24],
  'Rijndael-192': [12, 12, 14],
  SAFERP: [8, 12, 16],
};

function encrypt(cipher: string, keySize: number, options = {}): string {
  const block = loom.blockCipher(cipher, seededBytes(keySize), options);
  return hex(block.encrypt(seededBytes(block.blockSize)));
}

it.each(Object.entries(SETTABLE))('%s takes the rounds %j and no others', (cipher, [min, max]) => {
  const { keySize, defaultRounds } = loom.info(cipher);
  const withRounds = (rounds: unknown) => encrypt(cipher, keySize, { rounds });
  expect(new Set([min, min + 1, max - 1, max].map(withRounds)).size).toBe(4);
  expect(withRounds(defaultRounds)).toBe(encrypt(cipher, keySize));
  for (const rounds of [min - 1, max + 1, 0, -1, min + 0.5, Number.NaN, `${min}`]) {
    expect(codeOf(() => withRounds(rounds))).toBe('INVALID_CONFIG');
  }
  expect(() => withRounds(max + 1)).toThrow(`${min} to ${max} rounds`);
});

it.each(blocks.filter(({ name }) => !(name in SETTABLE)))('$name takes only its true count of rounds', (definition) => {
  const { name, keySizes, defaultRounds } = definition;
  for (const [index, keySize] of keySizes.entries()) {
    const rounds = BY_KEY_SIZE[name]?.[index] ?? defaultRounds;
    expect(encrypt(name, keySize, { rounds })).toBe(encrypt(name, keySize));
    expect(codeOf(() => encrypt(name, keySize, { rounds: rounds - 1 }))).toBe('INVALID_CONFIG');
    expect(codeOf(() => encrypt(name, keySize, { rounds: rounds + 1 }))).toBe('INVALID_CONFIG');
  }
});

it.each([1, 5, 16, 128])('RC2 counts every bit of a %i-byte key unless told otherwise', (keySize) => {
  expect(encrypt('RC2', keySize, { effectiveKeyBits: 8 * keySize })).toBe(encrypt('RC2', keySize));
  expect(encrypt('RC2', keySize, { effectiveKeyBits: 4 * keySize })).not.toBe(encrypt('RC2', keySize));
});

it.each([
  ['RC2', 0],
  ['RC2', 1025],
  ['RC2', 40.5],
  ['RC5', 64],
])('%s refuses %d effective key bits', (cipher, effectiveKeyBits) => {
  expect(codeOf(() => encrypt(cipher, 16, { effectiveKeyBits }))).toBe('INVALID_CONFIG');
});
