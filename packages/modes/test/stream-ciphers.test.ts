import { createCipheriv } from 'node:crypto';
import { createLoom } from 'cipherloom';
import { describe, expect, it } from 'vitest';
import { codeOf, hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import { expectCiphertext, loom } from '../../../test/support/each-provider.ts';

const counting = (length: number, first = 0) => hex(Uint8Array.from({ length }, (_, at) => first + at));
const zeros = (length: number) => '00'.repeat(length);
const key = seededBytes(32);

it.each([
  ['RFC 8439, 2.3.2', 'ChaCha20', counting(32), '000000090000004a00000000', 64, '10f1e7e4d13b5915500fdd1fa32071c4'],
  [
    "the same in OpenSSL's IV",
    'ChaCha20',
    counting(32),
    '01000000000000090000004a00000000',
    0,
    '10f1e7e4d13b5915500fdd1fa32071c4',
  ],
  ['the original ChaCha20', 'ChaCha20', zeros(32), '0000000000000001', 0, 'de9cba7bf3d69ef5e786dc63973f653a'],
  [
    'the XChaCha draft, A.3.2',
    'XChaCha20',
    counting(32, 0x80),
    `${counting(23, 0x40)}58`,
    0,
    '1131ce9a2a20ae0d67c8935c7789fa10',
  ],
  ['eSTREAM, 128 bits', 'Salsa20', `80${zeros(15)}`, zeros(8), 0, '4dfa5e481da23ea09a31022050859936'],
  ['eSTREAM, 256 bits', 'Salsa20', `80${zeros(31)}`, zeros(8), 0, 'e3be8fdd8beca2e3ea8ef9475b29a6e7'],
  [
    'NaCl',
    'XSalsa20',
    '1b27556473e985d462cd51197a9a46c76009549eac6474f206c4ee0844f68389',
    '69696ee955b62b73cd62bda875fc73d68219e0036b7a0b37',
    0,
    'eea6a7251c1e72916d11c2cb214d3c25',
  ],
  ['RFC 6229', 'RC4', '0102030405', '', 4096, 'ff25b58995996707e51fbdf08b34d875'],
  ['RFC 4503, with no IV', 'Rabbit', zeros(16), '', 16, 'a78ac689476c697b390c9cc515d8e888'],
])('gives the keystream of %s', (_source, cipher, key, iv, offset, keystream) => {
  expectCiphertext(
    { spec: { cipher }, key: unhex(key), iv: unhex(iv), offset, plaintext: new Uint8Array(16) },
    keystream,
  );
});

describe("OpenSSL's chacha20", () => {
  it.each(['00000000', 'fdffffff', 'ffffffff', 'feffffffffffffff'])('counts on from %s as OpenSSL does', (counter) => {
    const [iv, data] = [seededBytes(16, 2), seededBytes(500, 3)];
    iv.set(unhex(counter));
    const whole = createCipheriv('chacha20', key, iv).update(data);
    for (const offset of [0, 1, 64, 130, 192, 300]) {
      const message = { spec: 'chacha20', key, iv, offset, plaintext: data.subarray(offset) };
      expect(expectCiphertext(message, hex(whole.subarray(offset)))).toEqual(
        expect.arrayContaining(['node', 'noble', 'sodium']),
      );
    }
  });

  it('has a 16-byte IV under that name only', () => {
    expect([loom.describe('chacha20').ivSize, loom.describe({ cipher: 'ChaCha20' }).ivSize]).toEqual([16, 12]);
  });
});

it.each(['chacha20', 'xchacha20', 'salsa20', 'xsalsa20', 'rabbit'])('%s takes an empty message', (spec) => {
  const { keySize, ivSize } = loom.describe(spec);
  expectCiphertext({ spec, key: seededBytes(keySize), iv: seededBytes(ivSize), plaintext: new Uint8Array() }, '');
});

it.each([
  ['a forgotten IV', 'rabbit', {}, 'INVALID_IV'],
  ['a short IV', 'rabbit', { iv: seededBytes(4) }, 'INVALID_IV'],
  ['an IV between the sizes', 'chacha20', { iv: seededBytes(10) }, 'INVALID_IV'],
  ['aad', 'salsa20', { iv: seededBytes(8), aad: seededBytes(1) }, 'INVALID_INPUT'],
  ['a message past the last block', 'chacha20', { iv: seededBytes(12), offset: 2 ** 38 - 65 }, 'LIMIT'],
  ['an offset too far to run through', 'rabbit', { iv: seededBytes(8), offset: 2 ** 32 + 1 }, 'LIMIT'],
])('refuses %s', (_what, spec, message, code) => {
  const cipher = loom.cipher(spec, seededBytes(loom.describe(spec).keySize));
  expect(codeOf(() => cipher.encrypt(new Uint8Array(2), message))).toBe(code);
});

describe('a ChaCha20 whose engine has only whole messages', () => {
  const apply = (key) => (input, iv) =>
    new Uint8Array(createCipheriv('chacha20', key, Buffer.concat([new Uint8Array(4), iv])).update(input));
  const facts = { name: 'ChaCha20', mode: 'STREAM', blockSize: 1, keySizes: [32], ivSize: 12, defaultRounds: 20 };
  const plain = {
    name: 'plain',
    ciphers: [{ ...facts, create: (key) => ({ encrypt: apply(key), decrypt: apply(key) }) }],
  };
  const [iv, data] = [seededBytes(12), seededBytes(200)];

  it('starts at an offset', () => {
    const cipher = createLoom({ providers: [plain] }).cipher({ cipher: 'ChaCha20' }, key);
    expect(cipher.encrypt(data.subarray(70), { iv, offset: 70 })).toEqual(apply(key)(data, iv).subarray(70));
  });

  it("is never handed OpenSSL's IV", () => {
    for (const providers of [[plain], ['noble', plain]]) {
      const cipher = createLoom({ providers }).cipher('chacha20', key, { provider: 'plain' });
      expect(cipher.encrypt(data, { iv })).toEqual(apply(key)(data, iv));
      expect(codeOf(() => cipher.encrypt(data, { iv: seededBytes(16) }))).toBe(
        providers.length > 1 ? 'UNSUPPORTED' : 'INVALID_IV',
      );
    }
  });
});
