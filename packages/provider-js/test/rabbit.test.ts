import CryptoJS from 'crypto-js';
import { expect, it } from 'vitest';
import { hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import { rabbit } from '../src/ciphers/rabbit/index.ts';

const NONE = new Uint8Array(0);
const ZERO_KEY = '00'.repeat(16);
const engineOf = (key: Uint8Array) => rabbit.create(key, { rounds: 0 });

// The RFC prints each value as one big-endian number.
const backwards = (text: string) => unhex(text).reverse();

it.each([
  [ZERO_KEY, '', ['b15754f036a5d6ecf56b45261c4af702', '88e8d815c59c0c397b696c4789c68aa7']],
  ['912813292e3d36fe3bfc62f1dc51c3ac', '', ['3d2df3c83ef627a1e97fc38487e2519c', 'f576cd61f4405b8896bf53aa8554fc19']],
  ['8395741587e0c733e9e9ab01c09b0043', '', ['0cb10dcda041cdac32eb5cfd02d0609b', '95fc9fca0f17015a7b7092114cff3ead']],
  [ZERO_KEY, '0000000000000000', ['c6a7275ef85495d87ccd5d376705b7ed', '5f29a6ac04f5efd47b8f293270dc4a8d']],
  [ZERO_KEY, 'c373f575c1267e59', ['1fcd4eb9580012e2e0dccc9222017d6d', 'a75f4e10d12125017b2499ffed936f2e']],
  [ZERO_KEY, 'a6eb561ad2f41727', ['445ad8c805858dbf70b6af23a151104d']],
])('key %s and IV "%s" give the keystream of RFC 4503', (key, iv, blocks) => {
  const keystream = engineOf(backwards(key)).encrypt(new Uint8Array(16 * blocks.length), backwards(iv), NONE);
  expect(hex(keystream)).toBe(blocks.map((block) => hex(backwards(block))).join(''));
});

it.each([0, 8])('agrees with CryptoJS under an IV of %i bytes, whole and in pieces', (ivSize) => {
  const words = (bytes: Uint8Array) => CryptoJS.enc.Hex.parse(hex(bytes));
  for (let seed = 0; seed < 20; seed++) {
    const [key, iv, data] = [16, ivSize, 1 + 97 * seed].map((length, index) => seededBytes(length, 3 * seed + index));
    const expected = CryptoJS.Rabbit.encrypt(words(data), words(key), ivSize ? { iv: words(iv) } : {}).ciphertext;
    const engine = engineOf(key);
    const session = engine.encryptor(iv, NONE);
    const pieces = [data.subarray(0, seed), data.subarray(seed)].map((piece) => hex(session.update(piece)));
    expect(hex(engine.encrypt(data, iv, NONE))).toBe(expected.toString());
    expect(pieces.join('')).toBe(expected.toString());
  }
});
