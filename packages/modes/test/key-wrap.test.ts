import { createCipheriv } from 'node:crypto';
import { expect, it } from 'vitest';
import { codeOf, hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import { expectCiphertext, loom } from '../../../test/support/each-provider.ts';
import { kw, kwp } from '../src/index.ts';

const KEK = '000102030405060708090a0b0c0d0e0f';
const KEK_OF_5649 = '5840df6e29b02af1ab493b705bf16ea1ae8338f4dcc176a8';
const key = unhex(KEK);

it.each([
  ['aes128-wrap', KEK, '00112233445566778899aabbccddeeff', '1fa68b0a8112b447aef34bd8fb5a7b829d3e862371d2cfe5'],
  [
    'AES/KW/NoPadding',
    `${KEK}101112131415161718191a1b1c1d1e1f`,
    `00112233445566778899aabbccddeeff${KEK}`,
    '28c9f404c4b810f4cbccb35cfb87f8263f5786e2d80ed326cbc7f0e71a99f43bfb988b9b7a02dd21',
  ],
  [
    'id-aes192-wrap-pad',
    KEK_OF_5649,
    'c37b7e6492584340bed12207808941155068f738',
    '138bdeaa9b8fa7fc61f97742e72248ee5ae6ae5360d1ae6a5f54f373fa543b6a',
  ],
  ['aes-192-kwp', KEK_OF_5649, '466f7250617369', 'afbeb0f07dfbf5419200f2ccb50bb24f'],
])('%s gives the answer of RFC 3394 or RFC 5649', (spec, key, plaintext, wrapped) => {
  expectCiphertext({ spec, key: unhex(key), plaintext: unhex(plaintext) }, wrapped);
});

it.each([
  ['id-aes128-wrap', 8, [16, 24, 400]],
  ['id-aes128-wrap-pad', 4, [1, 8, 9, 16, 401]],
])('%s takes an IV as OpenSSL does', (spec, ivSize, lengths) => {
  for (const length of lengths) {
    const [iv, plaintext] = [seededBytes(ivSize, length), seededBytes(length)];
    expectCiphertext({ spec, key, iv, plaintext }, hex(createCipheriv(spec, key, iv).update(plaintext)));
  }
});

it('KWP refuses a wrong constant, length or padding, on every provider', () => {
  const block = loom.blockCipher('AES', key);
  // KW under a chosen check value writes any state that KWP could meet.
  const wrap = (state: Uint8Array) =>
    state.length === 16 ? block.encrypt(state) : kw(block).encrypt(state.subarray(8), { iv: state.subarray(0, 8) });
  const sound = ['a65959a6 00000007 1122334455667700', `a65959a6 00000009 ${'11'.repeat(9)}${'00'.repeat(7)}`];
  const unsound = [
    'a65959a7 00000007 1122334455667700',
    'a65959a6 00000007 1122334455667701',
    'a65959a6 00000001 1122000000000000',
    'a65959a6 00000000 0000000000000000',
    'a65959a6 00000009 1122334455667788',
    'a65959a6 80000008 1122334455667788',
    'a65959a6 ffffffff 0000000000000000',
    `a65959a6 00000008 ${'11'.repeat(8)}${'00'.repeat(8)}`,
  ];
  const ciphers = loom.providersFor('aes-128-kwp').map((provider) => loom.cipher('aes-128-kwp', key, { provider }));
  for (const cipher of [kwp(block), ...ciphers]) {
    const outcome = (state: string) => codeOf(() => cipher.decrypt(wrap(unhex(state))));
    expect(sound.map(outcome)).toEqual([undefined, undefined]);
    expect(unsound.map(outcome), cipher.provider).toEqual(unsound.map(() => 'DECRYPTION_FAILED'));
  }
});

it.each([
  ['KW', 'encrypt', [0, 8, 20], 'INVALID_INPUT'],
  ['KWP', 'encrypt', [0], 'INVALID_INPUT'],
  ['KW', 'decrypt', [0, 8, 16, 24, 25], 'DECRYPTION_FAILED'],
  ['KWP', 'decrypt', [0, 8, 16, 17], 'DECRYPTION_FAILED'],
])('%s refuses to %s %j bytes of noise', (mode, direction, lengths, code) => {
  for (const provider of loom.providersFor({ cipher: 'AES', mode })) {
    const cipher = loom.cipher({ cipher: 'AES', mode }, key, { provider });
    for (const length of lengths)
      expect(
        codeOf(() => cipher[direction](seededBytes(length))),
        provider,
      ).toBe(code);
  }
});

it('refuses small blocks, aad and an IV of another size', () => {
  const cipher = loom.cipher('aes-128-kw', key);
  expect(codeOf(() => loom.cipher('des3-wrap', seededBytes(24)))).toBe('UNSUPPORTED');
  expect(codeOf(() => cipher.encrypt(key, { aad: key }))).toBe('INVALID_INPUT');
  expect(codeOf(() => cipher.encrypt(key, { iv: seededBytes(4) }))).toBe('INVALID_IV');
});
