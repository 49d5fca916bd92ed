import { allModes } from '@cipherloom/modes';
import { js } from '@cipherloom/provider-js';
import { expect, it } from 'vitest';
import { codeOf, seededBytes } from '../../../test/support/bytes.ts';
import { createRegistry, parsePolicy, refuseUnderStrict } from '../src/index.ts';

const under = (policy, providers = [js]) => createRegistry({ providers, modes: allModes, policy });
const [strict, safe] = [under('strict'), under('safe')];
const data = seededBytes(32);
const keyed = (loom, spec, options?) => loom.cipher(spec, seededBytes(loom.describe(spec).keySize), options);

it.each([
  ['aes-256-cbc', 16, 'does not detect changes'],
  ['aes-256-ctr', 16, 'does not detect changes'],
  ['aes-256-xts', 16, 'does not detect changes'],
  [{ cipher: 'AES', mode: 'GCM', tagLength: 4 }, 12, 'a tag of 4 bytes'],
  [{ cipher: 'AES', mode: 'OCB', tagLength: 15 }, 12, 'a tag of 15 bytes'],
  ['aes-256-gcm', 1, 'an IV of 1 bytes'],
  ['aes-256-ccm', 11, 'an IV of 11 bytes'],
  ['aes-256-eax', 0, 'an IV of 0 bytes'],
])('reads %j with an IV of %i bytes, and does not write it', async (spec, ivLength, why) => {
  const message = { iv: seededBytes(ivLength) };
  const cipher = keyed(strict, spec);
  expect(cipher.decrypt(keyed(safe, spec).encrypt(data, message), message)).toEqual(data);
  expect(() => cipher.encrypt(data, message)).toThrow(new RegExp(`strict policy.*${why}.*policy: 'safe'`));
  expect(codeOf(() => cipher.encryptor(message))).toBe('POLICY');
  await expect(cipher.encryptAsync(data, message)).rejects.toMatchObject({ code: 'POLICY' });
});

it.each([
  ['aes-128-gcm', 12],
  ['serpent-ocb', 15],
  ['aes-256-gcm-siv', 12],
  ['aes-256-siv', undefined],
  ['aes256-wrap', undefined],
])('writes %s as safe does', (spec, ivLength) => {
  const message = { iv: ivLength && seededBytes(ivLength) };
  expect(keyed(strict, spec).encrypt(data, message)).toEqual(keyed(safe, spec).encrypt(data, message));
  expect(strict.explain(spec).encryptRefusal).toBeUndefined();
});

it("leaves only safe's rules to a caller with its own MAC, and to that caller alone", () => {
  const iv = seededBytes(16);
  expect(keyed(strict, 'aes-256-cbc', { externalMac: true }).encrypt(data, { iv })).toHaveLength(48);
  expect(codeOf(() => keyed(strict, 'aes-256-cbc', {}).encrypt(data, { iv }))).toBe('POLICY');
  expect(() => keyed(strict, 'aes-256-ecb', { externalMac: true }).encrypt(data)).toThrow("policy: 'legacy'");
  expect(codeOf(() => keyed(strict, 'aes-256-cbc', { externalMac: 'no' }))).toBe('INVALID_CONFIG');
});

it('does not write a cipher of unstated strength', () => {
  const unrated = under('strict', [{ name: 'a', blocks: [{ ...js.blocks[0], strength: undefined }] }]);
  expect(unrated.explain('aes-256-gcm').encryptRefusal).toContain('does not state its strength');
});

it('gives other packages a guard that only strict trips', () => {
  const codes = ['strict', 'safe', 'legacy', 'fips'].map((policy) => codeOf(() => refuseUnderStrict(policy, 'a', 'b')));
  expect(codes).toEqual(['POLICY', undefined, undefined, undefined]);
});

it.each([[Symbol('safe')], [null], [Object.create(null)], [['safe']]])('refuses %o as a policy', (name) => {
  expect(codeOf(() => parsePolicy(name))).toBe('INVALID_CONFIG');
});
