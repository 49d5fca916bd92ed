import { createLoom } from 'cipherloom';
import { describe, expect, it, vi } from 'vitest';
import { codeOf, hex, seededBytes, unhex, utf8 } from '../../../test/support/bytes.ts';
import { expectTag, loom } from '../../../test/support/each-provider.ts';
import { cbcMac, cmac, retailMac } from '../src/index.ts';

const AES_KEY = '2b7e151628aed2a6abf7158809cf4f3c';
const NIST_DATA = '6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e5130c81c46a35ce411';
const DES_KEY = '0123456789abcdef';
const RETAIL_KEY = `${DES_KEY}fedcba9876543210`;
const NOW = hex(utf8('Now is the time for all '));

it.each([
  ['RFC 4493, 1', 'aes-cmac', AES_KEY, '', 'bb1d6929e95937287fa37d129b756746'],
  ['RFC 4493, 2', 'aes-128-cmac', AES_KEY, NIST_DATA.slice(0, 32), '070a16b46b4d4144f79bdd9dd04a287c'],
  ['RFC 4493, 3', { mac: 'CMAC', cipher: 'AES' }, AES_KEY, NIST_DATA, 'dfa66747de9ae63030ca32611497c827'],
  ['RFC 4494', { mac: 'CMAC', cipher: 'AES', tagLength: 12 }, AES_KEY, '', 'bb1d6929e95937287fa37d12'],
  ['SP 800-38B', 'des-ede3-cmac', '8aa83bf8cbda10620bc1bf19fbb6cd58bc313d4a371ca8b5', '', 'b7a688e122ffaf95'],
  ['FIPS 113', 'des-cbc-mac', DES_KEY, hex(utf8('7654321 Now is the time for ')), 'f1d30f6849312ca4'],
  ['ISO 9797-1, algorithm 1', 'des-cbc-mac', DES_KEY, NOW, '70a30640cc76dd8b'],
  ['ISO 9797-1, algorithm 3', 'retail-mac', RETAIL_KEY, NOW, 'a1c72e74ea3fa9b6'],
  ['ISO 9797-1, padding 2', { mac: 'Retail-MAC', padding: 'iso7816' }, RETAIL_KEY, NOW, 'e9086230ca3be796'],
  [
    'ICAO 9303',
    { mac: 'Retail-MAC', cipher: 'DES', padding: 'iso7816' },
    '7962d9ece03d1acd4c76089dce131543',
    '72c29c2371cc9bdb65b779b8e8d37b29ecc154aa56a8799fae2f498f76ed92f2',
    '5f1448eea8ad90a7',
  ],
  [
    'RFC 8439',
    'poly1305',
    '85d6be7857556d337f4452fe42d506a80103808afb0db2fd4abff6af4149f51b',
    hex(utf8('Cryptographic Forum Research Group')),
    'a8061dc1305136c6c22b8baf0c0127a9',
  ],
])('gives the tag of %s', (_source, spec, key, data, tag) => {
  expectTag({ spec, key: unhex(key), data: unhex(data) }, tag);
});

it('runs over bare blocks', () => {
  const [first, second] = [DES_KEY, RETAIL_KEY.slice(16)].map((key) => loom.blockCipher('DES', unhex(key)));
  expect(hex(cbcMac(first, { tagLength: 4 }).compute(unhex(NOW)))).toBe('70a30640');
  expect(hex(retailMac(first, second).compute(unhex(NOW)))).toBe('a1c72e74ea3fa9b6');
  expect(hex(cmac(loom.blockCipher('AES', unhex(AES_KEY))).compute(unhex(NIST_DATA)))).toMatch(/^dfa66747/);
  expect(cbcMac(first).compute(new Uint8Array())).toEqual(first.encrypt(new Uint8Array(8)));
});

it.each([
  ['Rijndael-192', 0x87n],
  ['Rijndael-256', 0x425n],
])('CMAC over %s doubles in the field of its block size', (cipher, polynomial) => {
  for (let seed = 0; seed < 8; seed++) {
    const block = loom.blockCipher(cipher, seededBytes(16, seed));
    const bits = BigInt(8 * block.blockSize);
    const root = BigInt(`0x${hex(block.encrypt(new Uint8Array(block.blockSize)))}`);
    const mask = BigInt.asUintN(Number(bits), root << 1n) ^ (polynomial * (root >> (bits - 1n)));
    const expected = block.encrypt(unhex(mask.toString(16).padStart(2 * block.blockSize, '0')));
    expect(cmac(block).compute(new Uint8Array(block.blockSize))).toEqual(expected);
  }
});

describe.each([
  ['aes-cmac', 16],
  ['retail-mac', 16],
  ['poly1305', 32],
])('%s', (spec, keySize) => {
  const [key, data] = [seededBytes(keySize), seededBytes(40)];

  it('verifies only the whole, unaltered tag', () => {
    const mac = loom.mac(spec, key);
    const tag = mac.compute(data);
    const altered = [...tag.keys()].map((place) => tag.map((byte, at) => (at === place ? byte ^ 1 : byte)));
    const wrong = [...altered, tag.subarray(0, 4), new Uint8Array(), Uint8Array.of(...tag, 0)];
    expect(wrong.filter((each) => mac.verify(data, each))).toEqual([]);
    expect([mac.verify(data.subarray(1), tag), mac.verify(data, tag)]).toEqual([false, true]);
  });

  it('refuses text, a wrong key size, and use after the end', () => {
    const mac = loom.mac(spec, key);
    const [ended, open] = [mac.session(), mac.session()];
    ended.verify(data);
    const misuses = [() => mac.compute('text'), () => mac.verify(data, 'tag'), () => ended.update(data), ended.final];
    expect(misuses.map(codeOf)).toEqual(misuses.map(() => 'INVALID_INPUT'));
    expect(codeOf(() => loom.mac(spec, key.subarray(1)))).toBe('INVALID_KEY');
    mac.destroy();
    expect([() => mac.compute(data), open.final].map(codeOf)).toEqual(['INVALID_INPUT', 'INVALID_INPUT']);
  });
});

it('ends the messages that are open when it is destroyed', () => {
  const final = vi.fn(() => new Uint8Array(16));
  const spy = { name: 'spy', macs: [{ name: 'Poly1305', create: () => ({ start: () => ({ update() {}, final }) }) }] };
  const mac = createLoom({ providers: [spy] }).mac('poly1305', seededBytes(32));
  mac.session().final();
  mac.session();
  mac.destroy();
  expect(final).toHaveBeenCalledTimes(2);
});

it('gives one Poly1305 tag under a key', () => {
  const mac = loom.mac('poly1305', seededBytes(32));
  mac.compute(seededBytes(1));
  expect(codeOf(() => mac.compute(seededBytes(2)))).toBe('LIMIT');
});

it.each([
  ['retail-mac', 'safe'],
  ['aes-cbc-mac', 'safe'],
  ['blowfish-cmac', 'safe'],
  [{ mac: 'CMAC', cipher: 'AES', tagLength: 4 }, 'safe'],
  [{ mac: 'CMAC', cipher: 'AES', tagLength: 12 }, 'strict'],
])('%j only verifies under %s', (spec, policy) => {
  const [key, data] = [seededBytes(16), seededBytes(40)];
  const mac = createLoom({ policy }).mac(spec, key);
  expect([() => mac.compute(data), mac.session().final].map(codeOf)).toEqual(['POLICY', 'POLICY']);
  expect(mac.verify(data, loom.mac(spec, key).compute(data))).toBe(true);
});

it('computes AES-CMAC under strict, which refuses CBC', () => {
  const mac = createLoom({ policy: 'strict' }).mac('aes-cmac', unhex(AES_KEY));
  expect(hex(mac.compute(unhex(NIST_DATA)))).toBe('dfa66747de9ae63030ca32611497c827');
});

it.each([
  ['cmac', 'INVALID_CONFIG'],
  ['rc4-cmac', 'UNSUPPORTED'],
  ['aes-256-cmac', 'INVALID_KEY'],
  ['chacha20-poly1305', 'INVALID_CONFIG'],
  [{ mac: 'CMAC', cipher: 'AES', padding: 'zero' }, 'INVALID_CONFIG'],
  [{ mac: 'CBC-MAC', cipher: 'AES', padding: 'pkcs7' }, 'INVALID_CONFIG'],
  [{ mac: 'CMAC', cipher: 'AES', tagLength: 3 }, 'INVALID_CONFIG'],
  [{ mac: 'Poly1305', tagLength: 8 }, 'INVALID_CONFIG'],
])('refuses %j', (spec, code) => {
  expect(codeOf(() => loom.mac(spec, seededBytes(16)))).toBe(code);
});

it('refuses data given to the end of a session, which the tag would not cover', () => {
  const mac = loom.mac('aes-cmac', new Uint8Array(16));
  const data = unhex(NOW);
  const session = mac.session();
  expect(() => session.final(data)).toThrow('pass it to update first');
  expect(() => session.verify(mac.compute(new Uint8Array()), data)).toThrow('pass it to update first');
  session.update(data);
  expect(session.final()).toEqual(mac.compute(data));
});

it('refuses a second piece in one call, which the tag would not cover', () => {
  const mac = loom.mac('aes-cmac', unhex(AES_KEY));
  const pieces = [seededBytes(5), seededBytes(20)];
  expect(codeOf(() => mac.compute(...pieces))).toBe('INVALID_INPUT');
  expect(codeOf(() => mac.verify(pieces[0], mac.compute(pieces[0]), pieces[1]))).toBe('INVALID_INPUT');
  const session = mac.session();
  expect(codeOf(() => session.update(...pieces))).toBe('INVALID_INPUT');
  pieces.forEach(session.update);
  expect(session.final()).toEqual(mac.compute(Buffer.concat(pieces)));
});
