import { describe, expect, it } from 'vitest';
import { hex, unhex } from '../../../test/support/bytes.ts';
import { blocks, loom, readCases } from './setup.ts';

function expectAnswer({ cipher, rounds, effectiveKeyBits, key, plaintext, ciphertext }) {
  const block = loom.blockCipher(cipher, unhex(key), { rounds, effectiveKeyBits });
  expect(hex(block.encrypt(unhex(plaintext)))).toBe(ciphertext);
  expect(hex(block.decrypt(unhex(ciphertext)))).toBe(plaintext);
}

describe('answers of CryptX, OpenSSL and libmcrypt', () => {
  const answers = readCases('blocks.jsonl');

  it.each(answers)('$cipher, case %#', expectAnswer);

  it('cover every block cipher', () => {
    expect(new Set(answers.map(({ cipher }) => cipher))).toEqual(new Set(blocks.map(({ name }) => name)));
  });
});

it.each([
  ['0000000000000000', 63, '0000000000000000', 'ebb773f993278eff'],
  ['ffffffffffffffff', 64, 'ffffffffffffffff', '278b27e42e2f0d49'],
  ['3000000000000000', 64, '1000000000000001', '30649edf9be7d2c2'],
  ['88', 64, '0000000000000000', '61a8a244adacccf0'],
  ['88bca90e90875a', 64, '0000000000000000', '6ccf4308974c267f'],
  ['88bca90e90875a7f0f79c384627bafb2', 64, '0000000000000000', '1a807d272bbe5db1'],
  ['88bca90e90875a7f0f79c384627bafb2', 128, '0000000000000000', '2269552ab0f85ca6'],
  ['88bca90e90875a7f0f79c384627bafb216f80a6f85920584c42fceb0be255daf1e', 129, '0000000000000000', '5b78d3a43dfff1f1'],
])(
  'RC2 gives the answer of RFC 2268 for key %s with %i effective bits',
  (key, effectiveKeyBits, plaintext, ciphertext) =>
    expectAnswer({ cipher: 'RC2', key, effectiveKeyBits, plaintext, ciphertext }),
);

it.each(readCases('info.jsonl'))('$cipher has the sizes and rounds that CryptX reports', (facts) => {
  const { blockSize, defaultRounds, maxKeySize, keySizes } = facts;
  expect(loom.info(facts.cipher)).toMatchObject({
    blockSize,
    defaultRounds,
    keySize: maxKeySize,
    keySizes: expect.arrayContaining(keySizes),
  });
});
