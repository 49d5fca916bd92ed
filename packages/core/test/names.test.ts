import { allModes } from '@cipherloom/modes';
import { expect, it } from 'vitest';
import { codeOf, seededBytes } from '../../../test/support/bytes.ts';
import { createRegistry } from '../src/index.ts';

const create = () => ({ encryptBlocks() {}, decryptBlocks() {} });
const block = (facts) => ({ blockSize: 16, keySizes: [16, 32], defaultRounds: 1, create, ...facts });
const over = (...providers) => createRegistry({ providers, modes: allModes });

const own = over({
  name: 'own',
  blocks: [
    block({
      name: 'Kuznyechik',
      aliases: ['Grasshopper'],
      openSslNames: { kuznyechik: { mode: 'ctr' }, 'gost-short': { keySize: 16, mode: 'cbc' } },
    }),
  ],
});

it.each([
  ['grasshopper-gcm', { mode: 'GCM', keySizes: [16, 32] }],
  ['grasshopper-128-gcm', { mode: 'GCM', keySizes: [16] }],
  ['Grasshopper/CBC/NoPadding', { mode: 'CBC', padding: 'none' }],
  ['Grasshopper/CBC/No', { padding: 'none' }],
  [{ cipher: 'GRASS_HOPPER', mode: 'OFB' }, { mode: 'OFB' }],
  ['kuznyechik', { mode: 'CTR' }],
  ['gost-short', { mode: 'CBC', keySizes: [16] }],
  ['gost-short-cfb128', { mode: 'CFB', keySizes: [16] }],
])("reads %j by a third party's own names", (spec, description) => {
  expect(own.describe(spec)).toMatchObject({ cipher: 'Kuznyechik', ...description });
});

it("suggests a third party's name", () => {
  expect(() => own.describe('gost-shrot-cbc')).toThrow('Did you mean "gost-short-cbc"?');
});

it.each([
  ['Blowfish', 'bf-cbc', { mode: 'CBC', keySize: 16 }],
  ['BF', 'blowfish', { mode: 'CBC', keySize: 16 }],
  ['TripleDES', 'des-ede', { mode: 'ECB', keySizes: [16] }],
  ['RC2', 'rc2-256', { mode: 'CBC', keySizes: [32] }],
  ['SAFER+', 'saferp-ofb', { mode: 'OFB' }],
  ['AES', 'id-aes128-GCM', { mode: 'GCM', keySizes: [16] }],
])('serves a provider that only says %s as %s', (name, spec, description) => {
  expect(over({ name: 'plain', blocks: [block({ name })] }).describe(spec)).toMatchObject({
    cipher: name,
    ...description,
  });
});

it("keeps the IV size of a ChaCha20 that does not take OpenSSL's", () => {
  const chacha = block({ name: 'ChaCha20', blockSize: 1, ivSize: 12, mode: 'STREAM' });
  expect(over({ name: 'plain', ciphers: [chacha] }).describe('chacha20').ivSize).toBe(12);
  const full = over({ name: 'full', ciphers: [{ ...chacha, ivSizes: [12, 16] }] });
  expect([full.describe('chacha20').ivSize, full.describe({ cipher: 'ChaCha20' }).ivSize]).toEqual([16, 12]);
});

it('refuses a feedback size that is neither a mode nor the block', () => {
  const des = over({ name: 'plain', blocks: [block({ name: 'DES', blockSize: 8 })] });
  expect(codeOf(() => des.describe('des-cfb128'))).toBe('UNKNOWN_ALGORITHM');
});

it.each(['aes-256-gcm', 'aes-128-gcm-siv', 'id-aes128-wrap-pad', 'aes256', 'AES_256/GCM/NoPadding'])(
  'reads no later provider for %s',
  (spec) => {
    const lazy = {
      name: 'lazy',
      get blocks() {
        throw new Error('read');
      },
    };
    const loom = over({ name: 'first', blocks: [block({ name: 'AES' })] }, lazy);
    expect(loom.cipher(spec, seededBytes(spec.includes('128') ? 16 : 32)).provider).toBe('first');
  },
);
