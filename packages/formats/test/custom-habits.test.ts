// What programs do around the cipher: their own padding, filled keys, short nonces, fixed bytes and lists of numbers.
import { createCipheriv } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptStream, encrypt, encryptStream } from '../src/index.ts';
import { safeguardsOf } from '../src/internal.ts';
import { collect, inPieces, loom } from './support.ts';

const key = seededBytes(32, 1);
const iv = seededBytes(16, 2);
const TEXT = 'Two crates are waiting at the east dock.';
const CUSTOM = { format: 'custom', key, iv: hex(iv), loom };

function seal(name, data, { cipherKey = key, cipherIv = iv, pads = true } = {}) {
  const cipher = createCipheriv(name, cipherKey, cipherIv).setAutoPadding(pads);
  return Buffer.concat([cipher.update(data), cipher.final()]);
}

function padded(bytes, size, filler?) {
  const count = size - (bytes.length % size);
  return Buffer.concat([bytes, Buffer.alloc(count, filler ?? count)]);
}

describe("a program's own padding", () => {
  it.each([
    ['to 32 bytes in CBC', { cipher: 'aes-256-cbc', padTo: 32 }, undefined],
    ['in CTR', { cipher: 'aes-256-ctr', padTo: 16 }, undefined],
    ["inside the cipher's", { cipher: 'aes-256-cbc', padTo: 8, padding: 'pkcs7' }, undefined],
    ['of spaces', { cipher: 'aes-256-cbc', padTo: 32, padWith: 'space' }, 32],
  ])('is written and read %s, whole and in pieces', async (_, recipe, filler) => {
    const options = { ...CUSTOM, ...recipe };
    for (const length of [0, 1, 15, 16, 31, 32, 33, 64, 100]) {
      const plaintext = utf8('x'.repeat(length));
      const message = seal(recipe.cipher, padded(plaintext, recipe.padTo, filler), { pads: 'padding' in recipe });
      expect(hex(await encrypt(plaintext, options))).toBe(hex(message));
      expect(hex(await collect(encryptStream(inPieces(plaintext, 7), options)))).toBe(hex(message));
      const binary = { ...options, encoding: 'binary' };
      expect(hex(await decrypt(message, binary))).toBe(hex(plaintext));
      expect(hex(await collect(decryptStream(inPieces(message, 7), binary)))).toBe(hex(plaintext));
    }
  });

  it('is checked, and is not taken for a change of text encoding', async () => {
    const options = { ...CUSTOM, cipher: 'aes-256-ctr', padTo: 16 };
    for (const data of [TEXT, TEXT.slice(0, 32)]) {
      await expect(decrypt(seal('aes-256-ctr', data), options)).rejects.toMatchObject({ code: 'DECRYPTION_FAILED' });
    }
    expect(safeguardsOf(options).transcoded).toBe(false);
  });

  it.each([
    [{ padWith: 'zero' }, /only with padTo/],
    [{ padTo: 24 }, /multiple of 16/],
    [{ padTo: 16, padWith: 'none' }, /adds nothing/],
  ])('refuses %j', async (recipe, message) => {
    await expect(encrypt(TEXT, { ...CUSTOM, cipher: 'aes-256-cbc', ...recipe })).rejects.toThrow(message);
  });
});
