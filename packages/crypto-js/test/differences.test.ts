// What the differential test cannot show: randomness, and where the stand-in parts from crypto-js on purpose.
import { runInNewContext } from 'node:vm';
import CryptoJS from '@cipherloom/crypto-js';
import original from 'crypto-js';
import { expect, it } from 'vitest';
import { createLoader, STAND_IN } from './loader.ts';

const { AES, algo, enc, lib } = CryptoJS;

it.each([
  ['on Node', CryptoJS],
  ['in a browser bundle', createLoader(STAND_IN, { withoutNode: true })()],
])('draws fresh random words %s, past the limit of one getRandomValues call', (_, C) => {
  const { words, sigBytes } = C.lib.WordArray.random(70_001);
  expect([words.length, sigBytes]).toEqual([17_501, 70_001]);
  expect(new Set(words).size).toBeGreaterThan(17_490);
  expect(`${C.AES.encrypt('text', 'password').salt}`).not.toBe(`${C.AES.encrypt('text', 'password').salt}`);
});

it('refuses to make up randomness where the platform has none', () => {
  const C = createLoader(STAND_IN, { withoutNode: true, globals: { globalThis: {} } })();
  expect(() => C.AES.encrypt('text', 'password')).toThrow(/no crypto.getRandomValues/);
});

it('computes in JavaScript what OpenSSL refuses, as it refuses MD5 in FIPS mode', () => {
  const refuse = () => {
    throw new Error('unsupported');
  };
  const refusing = {
    ...process.getBuiltinModule('crypto'),
    createHash: refuse,
    createHmac: refuse,
    pbkdf2Sync: refuse,
  };
  const results = (C) =>
    `${[C.MD5('a'), C.HmacMD5('a', 'b'), C.PBKDF2('a', 'b', { iterations: 3, hasher: C.algo.MD5 })]}`;
  expect(results(createLoader(STAND_IN, { builtins: { crypto: refusing } })())).toBe(results(original));
});

it('keeps the keys of two Blowfish ciphers apart', () => {
  const cfg = { iv: enc.Hex.parse('0011223344556677') };
  const first = algo.Blowfish.createEncryptor(enc.Utf8.parse('first key!!!'), cfg);
  algo.Blowfish.createEncryptor(enc.Utf8.parse('second key!!'), cfg);
  const alone = original.Blowfish.encrypt('text', original.enc.Utf8.parse('first key!!!'), cfg);
  expect(`${first.finalize('text')}`).toBe(`${alone.ciphertext}`);
});

it('reads the Base64url alphabet that each call asks for', () => {
  expect([`${enc.Base64url.parse('-_8')}`, `${enc.Base64url.parse('+/8=', false)}`]).toEqual(['fbff', 'fbff']);
});

it('takes bytes from another realm', () => {
  expect(`${lib.WordArray.create(runInNewContext('Uint8Array.of(1, 2, 3)'))}`).toBe('010203');
});

it.each(['format.OpenSSL', 'enc.Utf8'])('leaves intact what a cached %s.parse returns', (path) => {
  const C = createLoader(STAND_IN)();
  const [group, name] = path.split('.');
  const { parse } = C[group][name];
  const cache = {};
  C[group][name].parse = (text) => (cache[text] ??= parse(text));
  const cfg = { salt: C.enc.Hex.parse('0011223344556677') };
  const stored = `${original.AES.encrypt('some text', 'password', cfg)}`;
  for (let turn = 0; turn < 2; turn++) {
    expect(`${C.AES.encrypt('some text', 'password', cfg)}`).toBe(stored);
    expect(C.AES.decrypt(stored, 'password').toString(C.enc.Utf8)).toBe('some text');
  }
});

it('lets no option replace a prototype', () => {
  const cfg = JSON.parse('{ "__proto__": { "iterations": 1 }, "keySize": 2 }');
  expect(algo.PBKDF2.create(cfg).cfg.iterations).toBe(250_000);
});

it.each([
  [() => CryptoJS.SHA3('a', { outputLength: 100 }), /multiple of 32 bits/],
  [() => AES.encrypt('a', enc.Hex.parse('00'.repeat(16))), /needs the option iv, as a WordArray/],
  [() => AES.encrypt('a', undefined), /The key is undefined/],
  [() => AES.decrypt(undefined, 'password'), /The ciphertext is undefined/],
  [() => AES.encrypt({ an: 'object' }, 'password'), /neither a string nor a WordArray/],
  [() => AES.encrypt('a', 'password', { mode: CryptoJS.mode.GCM }), /The option mode is undefined/],
  [() => CryptoJS.HmacSHA256('a', undefined), /must be a string or a WordArray/],
])('names the cause of error %#', (call, message) => {
  expect(call).toThrow(message);
});
