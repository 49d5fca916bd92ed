import { createLoom } from 'cipherloom';
import CryptoJS from 'crypto-js';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptStream, encrypt, identify } from '../src/index.ts';
import { collect, inPieces, textOf } from './support.ts';

const loom = createLoom();
const TEXT = 'Dear Ada, the engine weaves algebraic patterns just as the loom weaves flowers and leaves.';
const ALGORITHMS = { 'aes-256': 'AES', des: 'DES', 'des-ede3': 'TripleDES', bf: 'Blowfish' };
const MODES = ['cbc', 'cfb', 'ctr', 'ecb', 'ofb'];

function written(family, mode, key, iv) {
  const words = (bytes) => CryptoJS.enc.Hex.parse(hex(bytes));
  const cfg = { mode: CryptoJS.mode[mode.toUpperCase()], iv: words(iv) };
  const message = CryptoJS[ALGORITHMS[family]].encrypt(TEXT, words(key), cfg).toString();
  return [message, { format: 'cryptojs', cipher: `${family}-${mode}`, key, ...(mode !== 'ecb' && { iv }), loom }];
}

const opened = async (...args) => textOf(await decrypt(...written(...args)));

describe('data that crypto-js wrote with sizes outside the standards', () => {
  it('opens under an AES key of every size, even those that crypto-js cannot decrypt', async () => {
    for (const length of [...Array(70).keys(), 127, 255].map((index) => index + 1)) {
      const mode = MODES[length % MODES.length];
      for (const each of new Set(['cbc', mode])) {
        expect(await opened('aes-256', each, seededBytes(length, length), seededBytes(16)), `${length}`).toBe(TEXT);
      }
    }
  });

  it.each(MODES.filter((mode) => mode !== 'ecb'))('opens with a short or long IV in %s', async (mode) => {
    for (const length of [0, 1, 3, 4, 5, 8, 11, 12, 13, 15, 17, 32]) {
      for (const [family, keySize] of [
        ['aes-256', 32],
        ['aes-256', 20],
        ['des-ede3', 24],
      ]) {
        expect(await opened(family, mode, seededBytes(keySize), seededBytes(length, 7)), `${family} ${length}`).toBe(
          TEXT,
        );
      }
    }
  });

  it.each([
    ['des', [1, 5, 7, 9, 32]],
    ['des-ede3', [5, 8, 13, 21, 25, 32]],
    ['bf', [73, 100]],
  ])('opens under a %s key that crypto-js cuts or fills', async (family, lengths) => {
    for (const length of lengths) expect(await opened(family, 'cbc', seededBytes(length), seededBytes(8))).toBe(TEXT);
  });

  it('opens as a stream', async () => {
    const [message, options] = written('aes-256', 'ctr', seededBytes(10), seededBytes(12));
    expect(textOf(await collect(decryptStream(inPieces(utf8(message), 5), options)))).toBe(TEXT);
  });

  it('is found by identify', async () => {
    const [key, iv] = [utf8('a key of twenty bytes'), utf8('short iv')];
    const [best] = await identify(written('aes-256', 'cbc', key, iv)[0], { key, iv, loom });
    expect(best.recipe).toMatchObject({ format: 'cryptojs', iv: hex(iv) });
  });

  it('fails under a wrong key, naming its size', async () => {
    const [message, options] = written('aes-256', 'cbc', seededBytes(20), seededBytes(16));
    await expect(decrypt(message, { ...options, key: seededBytes(21) })).rejects.toThrow(/The key has 21 bytes/);
  });

  it.each([
    ['aes-256-cbc', 20, 16, 'INVALID_KEY'],
    ['aes-256-cbc', 32, 12, 'INVALID_IV'],
    ['des-cbc', 16, 8, 'INVALID_KEY'],
  ])('is never written: %s with a key of %i bytes and an IV of %i', async (cipher, keySize, ivSize, code) => {
    const options = { format: 'cryptojs', cipher, key: seededBytes(keySize), iv: seededBytes(ivSize) };
    await expect(encrypt(TEXT, { ...options, loom: createLoom({ policy: 'legacy' }) })).rejects.toMatchObject({ code });
  });

  it.each([
    ['aes-256-cbc', 0],
    ['des-ede3-cbc', 12],
  ])('refuses %s with a key of %i bytes', async (cipher, keySize) => {
    const [message, options] = written('aes-256', 'cbc', seededBytes(32), seededBytes(8));
    const attempt = decrypt(message, {
      ...options,
      cipher,
      key: seededBytes(keySize),
      iv: seededBytes(cipher.startsWith('aes') ? 16 : 8),
    });
    await expect(attempt).rejects.toMatchObject({ code: 'INVALID_KEY' });
  });
});

it.each([
  ['rabbit', 'Rabbit'],
  ['bf-cbc', 'Blowfish'],
])('exchanges %s with crypto-js under a password', async (cipher, name) => {
  const options = { format: 'cryptojs', cipher, password: 'pässword', loom: createLoom({ policy: 'legacy' }) };
  expect(textOf(await decrypt(CryptoJS[name].encrypt(TEXT, 'pässword').toString(), options))).toBe(TEXT);
  const ours = textOf(await encrypt(TEXT, options));
  expect(CryptoJS[name].decrypt(ours, 'pässword').toString(CryptoJS.enc.Utf8)).toBe(TEXT);
});
