import { describe, expect, it } from 'vitest';
import { hex, unhex, utf8 } from '../../../test/support/bytes.ts';
import { inChunks, loom } from './support.ts';

function check({ mode, key, iv, aad, plaintext, ciphertext, ...options }) {
  const cipher = loom.cipher({ cipher: 'AES', mode, ...options }, unhex(key));
  const message = {
    iv: iv === undefined ? undefined : unhex(iv),
    aad: Array.isArray(aad) ? aad.map(unhex) : aad && unhex(aad),
  };
  expect(hex(cipher.encrypt(unhex(plaintext), message))).toBe(ciphertext);
  expect(hex(cipher.decrypt(unhex(ciphertext), message))).toBe(plaintext);
  expect(hex(inChunks(cipher.encryptor(message), unhex(plaintext), [5]))).toBe(ciphertext);
  expect(hex(inChunks(cipher.decryptor(message), unhex(ciphertext), [5]))).toBe(plaintext);
}

describe('NIST SP 800-38A, appendix F; PCBC and OFB8 from OpenJDK 17 on the same input', () => {
  const text = '6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51';
  const ivs = { ECB: '', CTR: 'f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff' };
  it.each([
    ['ECB', '3ad77bb40d7a3660a89ecaf32466ef97f5d3d58503b9699de785895a96fdbaaf'],
    ['CBC', '7649abac8119b246cee98e9b12e9197d5086cb9b507219ee95db113a917678b2'],
    ['CFB', '3b3fd92eb72dad20333449f8e83cfb4ac8a64537a0b3a93fcde3cdad9f1ce58b'],
    ['CFB8', '3b79424c9c0dd436bace9e0ed4586a4f32b9'],
    ['CFB1', '68b3'],
    ['OFB', '3b3fd92eb72dad20333449f8e83cfb4a7789508d16918f03f53c52dac54ed825'],
    ['CTR', '874d6191b620e3261bef6864990db6ce9806f66b7970fdff8617187bb9fffdff'],
    ['PCBC', '7649abac8119b246cee98e9b12e9197d9e8baff12ad5270a0d1eef93d7037994'],
    ['OFB8', '3b95b11c62c9b759f605bbce1812c67c7a3a9516c4c7f59cf8a3ba9af02645c0'],
  ])('%s', (mode, ciphertext) => {
    const iv = ivs[mode] ?? '000102030405060708090a0b0c0d0e0f';
    const key = '2b7e151628aed2a6abf7158809cf4f3c';
    check({ mode, padding: 'none', key, iv, plaintext: text.slice(0, ciphertext.length), ciphertext });
  });
});

describe('ciphertext stealing: RFC 3962 gives CS3, and the NIST addendum reorders it', () => {
  const text = hex(utf8("I would like the General Gau's Chicken, please, and wonton soup."));
  const first = '97687268d6ecccc0c07b25e25ecfe584';
  it.each([
    ['', 'c6353568f2bf8cb4d8a580362da7ff7f', '97'],
    ['', 'fc00783e0efdb2c1d445d4c8eff7ed22', first.slice(0, 30)],
    ['', '39312523a78662d5be7fcbcc98ebf5a8', first],
    [first, 'b3fffd940c16a18c1b5549d2f838029e', '39312523a78662d5be7fcbcc98ebf5'],
    [first, '9dad8bbb96c4cdc03bc103e1a194bbd8', '39312523a78662d5be7fcbcc98ebf5a8'],
  ])('%s %s %s', (head, last, shortened) => {
    const [swapped, inOrder] = [head + last + shortened, head + shortened + last];
    const common = {
      key: hex(utf8('chicken teriyaki')),
      iv: '00'.repeat(16),
      plaintext: text.slice(0, swapped.length),
    };
    check({ ...common, mode: 'CBC-CS1', ciphertext: inOrder });
    check({ ...common, mode: 'CBC-CS2', ciphertext: shortened.length < 32 ? swapped : inOrder });
    check({ ...common, mode: 'CBC-CS3', ciphertext: swapped });
  });
});

it.each([
  {
    name: 'IEEE 1619 vector 2',
    mode: 'XTS',
    key: '11'.repeat(16) + '22'.repeat(16),
    iv: '3333333333'.padEnd(32, '0'),
    plaintext: '44'.repeat(32),
    ciphertext: 'c454185e6a16936e39334038acef838bfb186fff7480adc4289382ecd6d394f0',
  },
  {
    name: 'IEEE 1619 vector 15',
    mode: 'XTS',
    key: 'fffefdfcfbfaf9f8f7f6f5f4f3f2f1f0bfbebdbcbbbab9b8b7b6b5b4b3b2b1b0',
    iv: '9a78563412'.padEnd(32, '0'),
    plaintext: '000102030405060708090a0b0c0d0e0f10',
    ciphertext: '6c1625db4671522d3d7599601de7ca09ed',
  },
  {
    name: 'the GCM paper, case 2',
    mode: 'GCM',
    key: '00'.repeat(16),
    iv: '00'.repeat(12),
    plaintext: '00'.repeat(16),
    ciphertext: '0388dace60b6a392f328c2b971b2fe78ab6e47d42cec13bdf53a67b21257bddf',
  },
  {
    name: 'NIST SP 800-38C example 1',
    mode: 'CCM',
    tagLength: 4,
    key: '404142434445464748494a4b4c4d4e4f',
    iv: '10111213141516',
    aad: '0001020304050607',
    plaintext: '20212223',
    ciphertext: '7162015b4dac255d',
  },
  {
    name: 'the EAX paper, vector 1',
    mode: 'EAX',
    key: '233952dee4d5ed5f9b9c6d6ff80ff478',
    iv: '62ec67f9c3a4a407fcb2a8c49031a8b3',
    aad: '6bfb914fd07eae6b',
    plaintext: '',
    ciphertext: 'e037830e8389f27b025a2d6527e79d01',
  },
  {
    name: 'the EAX paper, vector 2',
    mode: 'EAX',
    key: '91945d3f4dcbee0bf45ef52255f095a4',
    iv: 'becaf043b0a23d843194ba972c66debd',
    aad: 'fa3bfd4806eb53fa',
    plaintext: 'f7fb',
    ciphertext: '19dd5c4c9331049d0bdab0277408f67967e5',
  },
  {
    name: 'RFC 5297 A.1',
    mode: 'SIV',
    key: 'fffefdfcfbfaf9f8f7f6f5f4f3f2f1f0f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff',
    aad: '101112131415161718191a1b1c1d1e1f2021222324252627',
    plaintext: '112233445566778899aabbccddee',
    ciphertext: '85632d07c6e8f37f950acd320a2ecc9340c02b9690c4dc04daef7f6afe5c',
  },
  {
    name: 'RFC 5297 A.2',
    mode: 'SIV',
    key: '7f7e7d7c7b7a79787776757473727170404142434445464748494a4b4c4d4e4f',
    aad: ['00112233445566778899aabbccddeeffdeaddadadeaddadaffeeddccbbaa99887766554433221100', '102030405060708090a0'],
    iv: '09f911029d74e35bd84156c5635688c0',
    plaintext: hex(utf8('this is some plaintext to encrypt using SIV-AES')),
    ciphertext:
      '7bdb6e3b432667eb06f4d14bff2fbd0fcb900f2fddbe404326601965c889bf17dba77ceb094fa663b7a3f748ba8af829ea64ad544a272e9c485b62a3fd5c0d',
  },
])('$mode: $name', ({ name: _name, ...vector }) => check(vector));

it.each([
  [16, 16, '67e944d23256c5e0b6c61fa22fdf1ea2'],
  [32, 16, 'd90eb8e9c977c88b79dd793d7ffa161c'],
  [16, 12, '77a3d8e73589158d25d01209'],
  [16, 8, '192c9b7bd90ba06a'],
])('OCB: the iterated test of RFC 7253, %i-byte key and %i-byte tag', (keySize, tagLength, expected) => {
  const cipher = loom.cipher(
    { cipher: 'AES', mode: 'OCB', tagLength },
    new Uint8Array(keySize).fill(8 * tagLength, -1),
  );
  let number = 0;
  const seal = (aad, data) => cipher.encrypt(data, { aad, iv: unhex((++number).toString(16).padStart(24, '0')) });
  const none = new Uint8Array();
  const parts = Array.from({ length: 128 }, (_, length) => new Uint8Array(length)).flatMap((zeros) => [
    seal(zeros, zeros),
    seal(none, zeros),
    seal(zeros, none),
  ]);
  expect(hex(seal(Buffer.concat(parts), none))).toBe(expected);
});
