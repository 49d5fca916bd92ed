import { execFileSync } from 'node:child_process';
import nodeCrypto from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import CryptoJS from 'crypto-js';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codeOf, hex, seededBytes, unhex, utf8 } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import * as onNode from '../src/index.ts';

// The second backend is tested as browsers get it: bundled, with no Node built-in to be had.
const [bundle] = buildSync({
  entryPoints: [fileURLToPath(new URL('../src/index.ts', import.meta.url))],
  bundle: true,
  platform: 'browser',
  globalName: 'digest',
  write: false,
}).outputFiles;
const onNoble = new Function(`${bundle.text}; return digest`)();

const cases = readFileSync(new URL('data/digests.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

describe.each([
  ['OpenSSL', onNode],
  ['noble', onNoble],
])('on %s', (_, digest) => {
  it('gives the hashes and HMACs of CryptX, as plain arrays', () => {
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
    expect(codeOf(() => digest.scrypt('', '', { N: 1000, r: 8, p: 1, length: 16 }))).toBe('INVALID_CONFIG');
    expect(codeOf(() => digest.scrypt('', '', { N: 2 ** 21, r: 8, p: 1, length: 16 }))).toBe('LIMIT');
  });
});

describeWith([tool('CryptX', 'perl', '-MCrypt::KeyDerivation', '-e1')], 'against CryptX', () => {
  const perl = (script) =>
    execFileSync('perl', ['-MCrypt::KeyDerivation=:all', '-MCrypt::Digest=:all', '-le', script], { encoding: 'utf8' })
      .trim()
      .split('\n');

  it('hashes every length around the Whirlpool block edges', () => {
    expect(Array.from({ length: 131 }, (_, length) => hex(onNode.hash('whirlpool', 'x'.repeat(length))))).toEqual(
      perl('print digest_data_hex("Whirlpool", "x" x $_) for 0..130'),
    );
  });

  it('derives the same keys', () => {
    const ours = [
      onNode.pbkdf2('whirlpool', 'p'.repeat(70), 'salt', { iterations: 5, length: 100 }),
      onNode.pbkdf1('sha1', 'password', 'saltsalt', { iterations: 5, length: 20 }),
      onNode.hkdf('whirlpool', 'key', { salt: 'salt', info: 'info', length: 100 }),
    ];
    expect(ours.map(hex)).toEqual(
      perl(`print unpack "H*", $_ for pbkdf2("p" x 70, "salt", 5, "Whirlpool", 100),
        pbkdf1("password", "saltsalt", 5, "SHA1", 20), hkdf("key", "salt", "Whirlpool", 100, "info")`),
    );
  });
});
