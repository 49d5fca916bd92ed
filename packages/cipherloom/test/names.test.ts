import fc from 'fast-check';
import { expect, it } from 'vitest';
import { codeOf } from '../../../test/support/bytes.ts';
import { CipherloomError, createLoom } from '../src/index.ts';

const loom = createLoom();

it.each([
  ['AES_256_GCM', { cipher: 'AES', mode: 'GCM', keySizes: [32], ivSize: 12, tagLength: 16, authenticated: true }],
  ['id-aes128-GCM', { cipher: 'AES', mode: 'GCM', keySize: 16 }],
  ['aes192', { mode: 'CBC', keySize: 24, padding: 'pkcs7' }],
  ['aes-256-xts', { keySizes: [64] }],
  ['aes-128-cbc-cts', { mode: 'CBC-CS1' }],
  ['bf', { cipher: 'Blowfish', mode: 'CBC', keySize: 16 }],
  ['des3', { cipher: 'DES_EDE', mode: 'CBC', keySizes: [24] }],
  ['des-ede', { mode: 'ECB', keySizes: [16], ivSize: 0 }],
  ['3des-cbc', { cipher: 'DES_EDE', keySizes: [16, 24] }],
  ['rc2-40-cbc', { keySize: 5, effectiveKeyBits: 40 }],
  ['rc4', { mode: 'STREAM', blockSize: 1, keySize: 16 }],
  ['rijndael-256-cbc', { cipher: 'Rijndael-256', blockSize: 32 }],
  ['safer-k128-ofb', { cipher: 'SAFER_K128' }],
  ['saferp-cbc', { cipher: 'SAFERP', mode: 'CBC' }],
  ['saferp-pcbc', { cipher: 'SAFERP', mode: 'PCBC' }],
  ['twofish-192-eax', { cipher: 'Twofish', keySizes: [24] }],
  ['xchacha20-poly1305', { cipher: 'XChaCha20', ivSize: 24 }],
  ['DESede/CBC/PKCS5Padding', { cipher: 'DES_EDE', keySizes: [16, 24], padding: 'pkcs7' }],
  ['AES_256/GCM/NoPadding', { keySizes: [32], mode: 'GCM' }],
  ['DES/CFB64/ISO10126Padding', { mode: 'CFB', padding: 'iso10126' }],
  ['AES/CTS/NoPadding', { mode: 'CBC-CS3' }],
  ['ChaCha20-Poly1305/None/NoPadding', { cipher: 'ChaCha20', mode: 'Poly1305' }],
  [{ cipher: 'xsalsa20-poly1305' }, { cipher: 'XSalsa20', mode: 'Poly1305' }],
  [{ cipher: 'RC4' }, { mode: 'STREAM' }],
])('reads %j', (spec, description) => {
  expect(loom.describe(spec)).toMatchObject(description);
});

it.each([
  ['aes-256-gmc', 'aes-256-gcm'],
  ['ase-256-cbc', 'aes-256-cbc'],
  ['blowfsh-cbc', 'blowfish-cbc'],
  ['chacha20-poly1350', 'chacha20-poly1305'],
  [{ cipher: 'Twofsh', mode: 'CBC' }, 'Twofish'],
  [{ cipher: 'AES', mode: 'GMC' }, 'GCM'],
  [{ cipher: 'AES', mode: 'CBC', padding: 'pkcs8' }, 'pkcs7'],
  [{ cipher: 'AES', mode: 'CBC', paddng: 'none' }, 'padding'],
])('suggests for %j', (spec, suggestion) => {
  expect(() => loom.cipher(spec, new Uint8Array(32))).toThrow(`Did you mean "${suggestion}"?`);
});

it('names the key sizes when a name has a wrong one', () => {
  expect(() => loom.cipher('aes-265-cbc', new Uint8Array(32))).toThrow(
    'AES has keys of 16, 24 or 32 bytes, not 265 bits',
  );
});

it('never takes a missing mode for ECB', () => {
  for (const spec of ['AES', 'Twofish', { cipher: 'DES_EDE' }, { cipher: 'aes' }]) {
    expect(codeOf(() => loom.describe(spec))).toBe('INVALID_CONFIG');
  }
});

it('answers any spec with a cipher or its own error', () => {
  const words = fc.constantFrom(
    'aes',
    'des',
    'ede',
    '3',
    '128',
    '000',
    'rc2',
    'cbc',
    'gcm',
    'xts',
    '/',
    '-',
    'NoPadding',
    '__proto__',
    '',
  );
  const name = fc.array(words).map((parts) => parts.join(''));
  const field = fc.oneof(name, fc.jsonValue({ maxDepth: 1 }), fc.nat(40));
  const fields = ['padding', 'rounds', 'tagLength', 'counter', 'keySize', 'effectiveKeyBits'].map((key) => [
    key,
    field,
  ]);
  const object = fc.record(
    {
      ...Object.fromEntries(fields),
      cipher: fc.oneof(fc.constant('AES'), field),
      mode: fc.oneof(fc.constantFrom('CTR', 'GCM'), field),
    },
    { requiredKeys: ['cipher'], noNullPrototype: true },
  );
  fc.assert(
    fc.property(fc.oneof(field, object), (spec) => {
      let outcome: unknown;
      try {
        outcome = loom.cipher(spec, new Uint8Array(16)).description.keySize;
      } catch (error) {
        outcome = error instanceof CipherloomError ? 16 : error;
      }
      expect(outcome).toBe(16);
    }),
    { seed: 7, numRuns: 600 },
  );
});
