import nodeCrypto from 'node:crypto';
import { readFileSync } from 'node:fs';
import CryptoJS from 'crypto-js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codeOf, hex, seededBytes, unhex, utf8 } from '../../../test/support/bytes.ts';
import { inMemoryQueue } from '../src/memory-queue.ts';
import { onNoble, onNode } from './backends.ts';

const cases = readFileSync(new URL('data/digests.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

describe.each([
  ['OpenSSL', onNode],
  ['noble', onNoble],
])('on %s', (_, digest) => {
  it('gives the hashes and HMACs of CryptX and OpenSSL, as plain arrays', () => {
    expect(new Set(cases.map((known) => known.digest))).toEqual(new Set(digest.listDigests()));
    for (const known of cases) {
      const hash = digest.hash(known.digest, unhex(known.data));
      expect(hash).toStrictEqual(unhex(known.hash));
      expect(hash.buffer.byteLength).toBe(digest.digestInfo(known.digest).size);
      expect(digest.hmac(known.digest, unhex(known.key), unhex(known.data))).toStrictEqual(unhex(known.hmac));
    }
  });

  it('gives the same result however the data is cut', () => {
    const pieces = fc.array(fc.uint8Array({ maxLength: 150, size: 'max' }), { maxLength: 5 });
    const property = fc.property(fc.constantFrom(...digest.listDigests()), pieces, (name, parts) => {
      const [hash, mac] = [digest.createHash(name), digest.createHmac(name, 'clé')];
      for (const part of parts) for (const hasher of [hash, mac]) hasher.update(part);
      expect(hash.digest()).toEqual(digest.hash(name, Buffer.concat(parts)));
      expect(mac.digest()).toEqual(digest.hmac(name, utf8('clé'), Buffer.concat(parts)));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('derives the keys that the RFCs print', () => {
    expect(hex(digest.pbkdf2('SHA-1', 'password', 'salt', { iterations: 4096, length: 20 }))).toBe(
      '4b007901b765489abead49d926f721d065a429c1',
    );
    expect(hex(digest.scrypt('password', 'NaCl', { N: 1024, r: 8, p: 16, length: 16 }))).toBe(
      'fdbabe1c9d3472007856e7190d01e9fe',
    );
    expect(hex(digest.scrypt('', '', { N: 16, r: 1, p: 1, length: 16 }))).toBe('77d6576238657b203b19ca42c18a0497');
  });

  it.each([
    ['MD4', 'a448017aaf21d8525fc10ae87aa6729d'],
    ['SM3', '66c7f0f462eeedd9d1f2d46bdc10e4e24167c4875cf2f7a2297da02b8f4ba8e0'],
    ['SHA-512/224', '4634270f707b6a54daae7530460842e20e37ed265ceee9a43e8924aa'],
    ['SHA2-512/256', '53048e2681941ef99b2e29b76b4c7dabe4c2d0c634fc6d46e0e2f13107e7af23'],
    ['SHA3_256', '3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532'],
    ['RSA-SHA512/224', '4634270f707b6a54daae7530460842e20e37ed265ceee9a43e8924aa'],
    ['BLAKE2s', '508c5e8c327c14e2e1a72ba34eeb452f37458b209ed63a294d999b4c86675982'],
  ])('gives the %s of "abc" that its standard prints', (name, answer) => {
    expect(hex(digest.hash(name, 'abc'))).toBe(answer);
  });

  it.each([
    ['argon2d', '512b391b6f1162975371d30919734294f868e3be3984f3c1a13a4db9fabe4acb'],
    ['argon2i', 'c814d9d1dc7f37aa13f0d77f2494bda1c8de6b016dd388d29952a4c4672b6ce8'],
    ['argon2id', '0d640df58d78766c08c037a34a8b53c9d01ef0452d75b65eb52520e96b01e659'],
  ])('gives the %s of RFC 9106', async (variant, answer) => {
    const [password, salt, secret, associatedData] = [32, 16, 8, 12].map((size, at) => Buffer.alloc(size, at + 1));
    const options = { variant, memory: 32, iterations: 3, parallelism: 4, length: 32, secret, associatedData };
    expect(digest.argon2(password, salt, options)).toStrictEqual(unhex(answer));
    expect(await digest.argon2Async(password, salt, options)).toStrictEqual(unhex(answer));
  });

  it("agrees with Node's HKDF and crypto-js's EVP_BytesToKey", () => {
    const [key, salt] = [seededBytes(22), seededBytes(13, 2)];
    for (const length of [1, 32, 33, 100]) {
      expect(digest.hkdf('sha256', key, { salt, info: 'é', length })).toEqual(
        new Uint8Array(nodeCrypto.hkdfSync('sha256', key, salt, 'é', length)),
      );
    }
    expect(hex(digest.evpBytesToKey('md5', 'pässword', 'saltsalt', { iterations: 3, length: 44 }))).toBe(
      CryptoJS.EvpKDF('pässword', 'saltsalt', { keySize: 11, iterations: 3 }).toString(),
    );
  });

  it('derives the same keys asynchronously, from inputs that the caller then wipes', async () => {
    const cases = [
      ...['sha1', 'md5', 'whirlpool'].map((name) => ['pbkdf2', [name], { iterations: 130, length: 70 }]),
      ['scrypt', [], { N: 64, r: 2, p: 2, length: 40 }],
      ['evpBytesToKey', ['md5'], { iterations: 130, length: 44 }],
      ['pbkdf1', ['sha1'], { iterations: 130, length: 16 }],
      ['passwordDeriveBytes', ['sha1'], { iterations: 130, lengths: [32, 16] }],
    ];
    for (const [kdf, name, options] of cases) {
      const inputs = [seededBytes(9), seededBytes(8, 2)];
      const expected = digest[kdf](...name, ...inputs, options);
      const burst = [1, 2, 3].map(() => digest[`${kdf}Async`](...name, ...inputs, options));
      for (const input of inputs) input.fill(0);
      expect(await Promise.all(burst)).toStrictEqual([expected, expected, expected]);
      await expect(digest[`${kdf}Async`](...name, '', '', {})).rejects.toMatchObject({ code: 'INVALID_CONFIG' });
    }
  });

  it('lets a timer fire during a long derivation', async () => {
    const derived = digest.pbkdf1Async('md5', 'password', 'salt', { iterations: 50_000, length: 16 });
    expect(await Promise.race([derived, new Promise((resolve) => setTimeout(resolve, 1, 'timer'))])).toBe('timer');
    await derived;
  });

  it('refuses bad arguments', () => {
    const finished = digest.createHash('md5');
    finished.digest();
    const options = { iterations: 1, length: 16 };
    expect(() => digest.hash('sha265', '')).toThrow('Did you mean "sha256"?');
    expect(() => digest.hash('my secret text', 'md5')).not.toThrow('secret');
    expect(codeOf(() => digest.hash('constructor', ''))).toBe('UNKNOWN_ALGORITHM');
    expect(codeOf(() => digest.hash('md5', 5))).toBe('INVALID_INPUT');
    expect(codeOf(() => finished.update(''))).toBe('INVALID_INPUT');
    expect(codeOf(() => finished.digest())).toBe('INVALID_INPUT');
    expect(codeOf(() => digest.pbkdf2('md5', '', '', { ...options, iterations: 0 }))).toBe('INVALID_CONFIG');
    expect(codeOf(() => digest.pbkdf2('md5', '', '', { ...options, rounds: 2 }))).toBe('INVALID_CONFIG');
    expect(codeOf(() => digest.pbkdf1('md5', '', '', { ...options, length: 17 }))).toBe('INVALID_CONFIG');
    expect(codeOf(() => digest.hkdf('md5', '', { length: 255 * 16 + 1 }))).toBe('INVALID_CONFIG');
    const cost = { memory: 8, iterations: 1, length: 16 };
    expect(codeOf(() => digest.argon2('', 'salt', cost))).toBe('INVALID_INPUT');
    expect(codeOf(() => digest.argon2('', 'saltsalt', { ...cost, parallelism: 2 }))).toBe('INVALID_CONFIG');
    expect(codeOf(() => digest.argon2('', 'saltsalt', { ...cost, variant: 'id' }))).toBe('INVALID_CONFIG');
    expect(codeOf(() => digest.argon2('', 'saltsalt', { ...cost, memory: 2 ** 21 }))).toBe('LIMIT');
    expect(codeOf(() => digest.scrypt('', '', { N: 1000, r: 8, p: 1, length: 16 }))).toBe('INVALID_CONFIG');
    expect(codeOf(() => digest.scrypt('', '', { N: 2 ** 21, r: 8, p: 1, length: 16 }))).toBe('LIMIT');
  });
});

it('lets two memory-hard calls run at once, in order, and frees the place of one that fails', async () => {
  const started = [];
  let running = 0;
  const calls = Array.from({ length: 6 }, (_, index) =>
    inMemoryQueue(async () => {
      started.push([index, ++running]);
      await new Promise((resolve) => setImmediate(resolve));
      running--;
      if (index < 3) throw new Error('out of memory');
    }),
  );
  await Promise.allSettled(calls);
  expect(started).toEqual([0, 1, 2, 3, 4, 5].map((index) => [index, index ? 2 : 1]));
});
