import { execFileSync } from 'node:child_process';
import nodeCrypto from 'node:crypto';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { codeOf, hex, seededBytes } from '../../../test/support/bytes.ts';
import crypto, * as named from '../src/node-crypto/index.ts';
import { play } from './node-crypto-player.mjs';

const bytes = (length, seed = 1) => ({ hex: hex(seededBytes(length, seed)) });
const joined = (results) => results.map((result) => result.hex ?? '').join('');

describe('the drop-in', () => {
  it.each([
    ['aes-256-gcm', 32, 12, 4],
    ['aes-128-ccm', 16, 11, 8],
    ['aes-128-ocb', 16, 12, 12],
    ['aria-128-gcm', 16, 16, 16],
    ['chacha20-poly1305', 32, 12, 16],
  ])('gives the plaintext of %s from update, and checks tag and AAD', async (name, keySize, ivSize, authTagLength) => {
    const start = [name, bytes(keySize), bytes(ivSize), { authTagLength }];
    const aad = (seed) => ['setAAD', bytes(5, seed), { plaintextLength: 32 }];
    const write = [['createCipheriv', ...start], aad(1), ['update', bytes(32)], ['final'], ['getAuthTag']];
    const [, ciphertext, , tag] = await play(nodeCrypto, write);
    expect(joined(await play(crypto, write))).toBe(ciphertext.hex + tag.hex);
    const read = (seed) => [
      ['createDecipheriv', ...start],
      ['setAuthTag', tag],
      aad(seed),
      ['update', ciphertext],
      ['final'],
    ];
    expect((await play(crypto, read(1))).slice(2)).toEqual([{ hex: bytes(32).hex }, { hex: '' }]);
    expect((await play(crypto, read(2))).at(-1).error).toContain('unable to authenticate');
  });

  it.each([
    ['aes-128-xts', 32, 16],
    ['id-aes128-wrap', 16, 8],
    ['chacha20', 32, 16],
    ['des-ede3-cbc', 24, 8],
  ])("leaves %s to Node's own object", (name, keySize, ivSize) => {
    const args = [name, seededBytes(keySize), seededBytes(ivSize)];
    expect(crypto.createCipheriv(...args)).toBeInstanceOf(nodeCrypto.Cipheriv);
    expect(crypto.createDecipheriv(...args)).toBeInstanceOf(nodeCrypto.Decipheriv);
  });

  // From Node 20.20.2's createCipher.
  it.each([
    ['aes192', '3e3f69c60e3b479e0d00775ae74efdc6'],
    ['aes-256-cbc', 'ab84e4ad39fe59698ee51b21bb9a68b5'],
    ['aes-128-ecb', '340b20d46c7616708b7339e0aaa830ec'],
    ['des-ede3-cbc', '6ff703d842724826253675dd685aab10'],
    ['bf', '62a0c49d32ef9dc6e138ed0ea8fd9b5d'],
    ['cast5-cfb', '97e1b05373cde5cd24033c4c83'],
    ['rc2-40-cbc', '7055c8b2ec9238976d02a59ad203ea45'],
    ['rc4', '2075629b20c8370c60078df273'],
  ])('gives the old createCipher answer for %s', (name, answer) => {
    const cipher = crypto.createCipher(name, 'pässword');
    expect(cipher.update('an old secret', 'utf8', 'hex') + cipher.final('hex')).toBe(answer);
    const decipher = crypto.createDecipher(name, 'pässword');
    expect(decipher.update(answer, 'hex', 'utf8') + decipher.final('utf8')).toBe('an old secret');
  });

  it('warns, as Node did, that createCipher repeats the keystream of a counter mode', () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    crypto.createDecipher('aes-256-ctr', 'password');
    crypto.createCipher('aes-256-ctr', 'password');
    expect(warn.mock.calls).toEqual([['Use Cipheriv for counter mode of aes-256-ctr']]);
  });

  it('refuses an empty key, for which OpenSSL reads memory that it was not given', () => {
    expect(codeOf(() => crypto.createCipheriv('rc4', '', null))).toBe('ERR_CRYPTO_INVALID_KEYLEN');
  });

  it('adds no cipher in FIPS mode', () => {
    const fips = vi.spyOn(nodeCrypto, 'getFips').mockReturnValue(1);
    onTestFinished(() => fips.mockRestore());
    expect(crypto.getCiphers()).toEqual(nodeCrypto.getCiphers());
    expect(() => crypto.createCipheriv('rc4', 'key', null)).toThrow();
    expect(() => crypto.createHash('md4')).toThrow();
  });

  it.each(['aes-128-cbc', 'bf-cbc'])("makes objects of Node's classes for %s", (name) => {
    const [key, iv] = [seededBytes(16), seededBytes(name === 'bf-cbc' ? 8 : 16)];
    expect(crypto.createCipheriv(name, key, iv)).toBeInstanceOf(nodeCrypto.Cipheriv);
    expect(crypto.createDecipheriv(name, key, iv)).toBeInstanceOf(nodeCrypto.Decipheriv);
    expect(crypto.createCipher(name, 'password')).toBeInstanceOf(nodeCrypto.Cipher ?? named.Cipher);
    expect(crypto.createDecipher(name, 'password')).toBeInstanceOf(nodeCrypto.Decipher ?? named.Decipher);
    expect(crypto.createCipher(name, 'password')).not.toBeInstanceOf(named.Decipher);
  });

  it('has MD4, with the answers of RFC 1320, in a hash that can be copied', () => {
    const hash = named.createHash('md4').update('a');
    expect(hash).toBeInstanceOf(nodeCrypto.Hash);
    expect(hash.copy().update('bc').digest('hex')).toBe('a448017aaf21d8525fc10ae87aa6729d');
    expect(hash.digest('hex')).toBe('bde52cb31de33e46245e05fbdbd6fb24');
    expect(codeOf(() => hash.copy())).toBe('ERR_CRYPTO_HASH_FINALIZED');
    expect(() => named.createHash('md4', { outputLength: 8 })).toThrow('XOF');
  });

  it('derives with an old digest asynchronously too', async () => {
    const args = ['password', 'salt', 100, 70, 'whirlpool'];
    expect(await promisify(named.pbkdf2)(...args)).toEqual(named.pbkdf2Sync(...args));
    expect(codeOf(() => named.pbkdf2(...args))).toBe('ERR_INVALID_ARG_TYPE');
  });

  it('can be assigned onto node:crypto', () => {
    const script = `const crypto = require('node:crypto');
      const { createCipher, createCipheriv, createHash, getCiphers } = require('cipherloom/node-crypto');
      Object.assign(crypto, { createCipheriv, createHash, getCiphers });
      const sizes = ['aes192', 'bf'].map((name) => createCipher(name, 'password').final().length);
      sizes.push(crypto.createCipheriv('rc4', 'key', null).update('abc').length);
      console.log(...sizes, crypto.createHash('md4').digest().length, crypto.getCiphers().includes('bf'))`;
    expect(execFileSync(process.execPath, ['-e', script]).toString()).toBe('16 8 3 16 true\n');
  });

  it("has the rest of node:crypto, and leaves Node's module as it was", () => {
    expect(named.randomBytes).toBe(nodeCrypto.randomBytes);
    expect(crypto.subtle).toBe(nodeCrypto.subtle);
    expect(named.createCipheriv).toBe(crypto.createCipheriv);
    expect(() => nodeCrypto.createCipheriv('rc4', 'key', null)).toThrow();
  });

  it('loads with require, and prints nothing of its own', () => {
    const script = `const c = require('cipherloom/node-crypto');
      process.on('warning', () => process.exit(1));
      console.log(c.createCipheriv('rc4', 'Key', null).update('Plaintext', 'utf8', 'hex'), c.randomBytes(3).length)`;
    expect(execFileSync(process.execPath, ['-e', script]).toString()).toBe('bbf316e8d940af0ad3 3\n');
  });
});
