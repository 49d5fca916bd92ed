import { execFileSync } from 'node:child_process';
import nodeCrypto from 'node:crypto';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { codeOf, hex, seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import crypto, * as named from '../src/node-crypto/index.ts';
import { oldCipherNames, sizesOf } from '../src/node-crypto/old-ciphers.ts';
import { play } from './node-crypto-player.mjs';

const LEGACY = ['--openssl-legacy-provider', '--no-warnings'];
const PLAYER = fileURLToPath(new URL('node-crypto-player.mjs', import.meta.url));
const legacyNode = tool(
  "Node's legacy provider",
  process.execPath,
  ...LEGACY,
  '-e',
  "crypto.createCipheriv('rc4', 'key', null)",
);

const askNode = (args, input = '') =>
  JSON.parse(execFileSync(process.execPath, [...LEGACY, ...args], { input, maxBuffer: 1 << 28 }).toString());

/** Returns what both gave. */
async function expectAsNode(scripts) {
  const input = JSON.stringify(scripts);
  const theirs = askNode([PLAYER], input);
  for (const [index, script] of JSON.parse(input).entries()) {
    expect(await play(crypto, script), JSON.stringify(script)).toEqual(theirs[index]);
  }
  return theirs;
}

const bytes = (length, seed = 1, as = 'buffer') => ({ hex: hex(seededBytes(length, seed)), as });
const keyAndIv = (name) => [bytes(sizesOf(name).keyLength), bytes(sizesOf(name).ivLength, 2)];
const joined = (results) => results.map((result) => result.hex ?? '').join('');
const TEXT = 'Grüße, 世界 🔑! '.repeat(3);

describeWith([legacyNode], 'the drop-in beside Node with its legacy provider', () => {
  it("lists Node's ciphers", () => {
    const theirs = askNode(['-p', 'JSON.stringify(crypto.getCiphers())']);
    const ours = crypto.getCiphers();
    expect(theirs.filter((name) => !ours.includes(name))).toEqual(['desx', 'desx-cbc', 'rc4-hmac-md5']);
    expect(theirs.filter((name) => ours.includes(name))).toEqual(ours);
  });

  it('writes and reads every old cipher, with characters and base64 groups split between calls', async () => {
    const names = oldCipherNames();
    const written = await expectAsNode(
      names.map((name) => [
        ['createCipheriv', name.toUpperCase(), ...keyAndIv(name)],
        ...[TEXT.slice(0, 9), TEXT.slice(9)].map((part) => ['update', part, 'utf8', 'base64']),
        ['final', 'base64'],
      ]),
    );
    const read = await expectAsNode(
      names.map((name, index) => [
        ['createDecipheriv', name, ...keyAndIv(name)],
        ...written[index]
          .join('')
          .match(/.{1,4}/g)
          .map((group) => ['update', group, 'base64', 'utf8']),
        ['final', 'utf-8'],
      ]),
    );
    expect(new Set(read.map((parts) => parts.join('')))).toEqual(new Set([TEXT]));
  });

  it('takes and refuses the same key and IV lengths', async () => {
    const names = ['bf-cbc', 'cast5-ecb', 'rc2-cbc', 'rc2-40-cbc', 'rc2-64', 'rc4', 'rc4-40', 'des', 'idea', 'seed'];
    const lengths = [1, 4, 5, 7, 8, 10, 11, 16, 17, 56, 57, 72, 73, 128, 129, 256, 300];
    const script = (name, key, iv) => [['createCipheriv', name, key, iv], ['update', bytes(16)], ['final']];
    await expectAsNode(
      names.flatMap((name) => [
        ...lengths.map((length) => script(name, bytes(length), keyAndIv(name)[1])),
        ...[null, '', bytes(7), bytes(8), bytes(16), 5].map((iv) => script(name, keyAndIv(name)[0], iv)),
      ]),
    );
  });

  it('takes keys and IVs in every form', async () => {
    const forms = ['arrayBuffer', 'dataView', 'uint16', 'keyObject'].map((as) => bytes(8, 3, as));
    const values = [...forms, 'päßwor', '12345678', null, 7, {}];
    await expectAsNode([
      ...values.flatMap((key) => values.map((iv) => [['createCipheriv', 'bf-cbc', key, iv], ['final']])),
      [['createCipheriv', 'des-ecb', '0123456789abcdef', null, { encoding: 'hex' }], ['final']],
      ...['blowfish-cbc', 'bf_cbc', 'twofish-cbc', '', 1].map((name) => [['createCipheriv', name, 'key', '12345678']]),
    ]);
  });

  it('answers any sequence of calls alike', async () => {
    const inputEncoding = fc.constantFrom(null, 'utf8', 'hex', 'HEX', 'base64', 'binary', 'ucs2', 'buffer', 'nope');
    const outputEncoding = fc.constantFrom(null, null, 'buffer', 'hex', 'base64', 'base64url', 'utf8', 'UTF-8', 'nope');
    const data = fc.oneof(
      fc
        .tuple(fc.constantFrom(0, 2, 6, 8, 8, 16, 18, 32), fc.nat(), fc.constantFrom('buffer', 'dataView', 'uint16'))
        .map((args) => bytes(...args)),
      fc.constantFrom('', 'abc', '0123456789abcdef', 'QUJD\nRA==', TEXT, 4, null, bytes(8, 1, 'arrayBuffer')),
    );
    const call = fc.oneof(
      { weight: 8, arbitrary: fc.tuple(fc.constant('update'), data, inputEncoding, outputEncoding) },
      fc.tuple(fc.constant('final'), outputEncoding),
      fc.constantFrom(['setAutoPadding'], ['setAutoPadding', false], ['setAutoPadding', true]),
      fc.constantFrom(['setAAD', bytes(3)], ['getAuthTag'], ['setAuthTag', bytes(16)]),
    );
    const creation = fc
      .tuple(fc.constantFrom('createCipheriv', 'createDecipheriv'), fc.constantFrom(...oldCipherNames()))
      .map(([create, name]) => [create, name, ...keyAndIv(name)]);
    const scripts = fc.sample(fc.tuple(creation, fc.array(call, { maxLength: 7 })), { seed: 4, numRuns: 3000 });
    await expectAsNode(scripts.map(([create, calls]) => [create, ...calls, ['final']]));
  });

  it('accepts and refuses the same paddings', async () => {
    const blocks = [0, 1, 2, 7, 8, 9, 136, 255].flatMap((count) =>
      [0, 1, 6].map((odd) => Buffer.alloc(8, count).fill(3, odd, odd + 1)),
    );
    const written = await expectAsNode(
      [...blocks, Buffer.alloc(8, 8)].map((block) => [
        ['createCipheriv', 'des-ecb', bytes(8), null],
        ['update', { hex: hex(block) }],
      ]),
    );
    await expectAsNode(
      written.map(([block]) => [['createDecipheriv', 'des-ecb', bytes(8), null], ['update', block], ['final']]),
    );
  });

  it('streams', async () => {
    await expectAsNode(
      ['createCipheriv', 'createDecipheriv'].flatMap((create) =>
        ['bf-cbc', 'rc4', 'seed-ofb'].flatMap((name) => [
          [[create, name, ...keyAndIv(name)], ['pipe', TEXT, bytes(70_001), bytes(0), bytes(3)], ['final']],
          [
            [create, name, ...keyAndIv(name), { encoding: 'base64' }],
            ['pipe', bytes(5), bytes(11)],
          ],
        ]),
      ),
    );
  });

  it.runIf('createCipher' in nodeCrypto)("derives keys as Node's own createCipher does", async () => {
    vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => vi.restoreAllMocks());
    const names = crypto.getCiphers().filter((name) => !/des3?-?wrap/i.test(name)); // That wrap is randomised.
    const options = (name) => (/ccm|ocb/i.test(name) ? { authTagLength: 12 } : {});
    await expectAsNode([
      ...names.map((name) => [
        ['createCipher', name, TEXT, options(name)],
        ['update', bytes(32)],
        ['final'],
        ['getAuthTag'],
      ]),
      ...names.map((name) => [
        ['createDecipher', name, bytes(3), options(name)],
        ['update', bytes(32)],
      ]),
      ...['', bytes(6, 1, 'dataView'), 1, null].map((password) => [['createCipher', 'bf', password], ['final']]),
      ...['nope', 1, 'aes-128-ccm'].map((name) => [['createCipher', name, 'password']]),
    ]);
  });
});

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
