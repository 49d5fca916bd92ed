// What programs do around the cipher: their own padding, filled keys, short nonces, fixed bytes and lists of numbers.
import { createCipheriv } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptStream, encrypt, encryptStream, encryptText } from '../src/index.ts';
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

const CBC = { format: 'custom', cipher: 'aes-256-cbc', key, loom };
const cbc = seal('aes-256-cbc', TEXT);
const opened = async (message, options) => new TextDecoder().decode(await decrypt(message, options));

describe('the key', () => {
  it.each([
    ['spaces', 'pass'.padEnd(32)],
    ['digit-0', 'pass'.padEnd(32, '0')],
    ['repeat', 'pass'.repeat(8)],
    ['pkcs7', 'pass'.padEnd(32, '\x1c')],
  ])('is filled with %s', async (fillKey, filled) => {
    const message = seal('aes-256-cbc', TEXT, { cipherKey: utf8(filled) });
    expect(await opened(message, { ...CBC, key: undefined, password: 'pass', fillKey, iv })).toBe(TEXT);
  });

  it.each([
    ['literal', `new byte[] { ${Array.from(key, (byte) => `(byte) 0x${byte.toString(16)}`).join(', ')}, };`],
    ['literal', `Buffer.from([${new Int8Array(key).join(', ')}])`],
    ['literal', `b'${hex(key).replace(/../g, '\\x$&')}'`],
    ['hex', `0x${hex(key)}`],
  ])('is read as %s from %s', async (passwordEncoding, password) => {
    expect(await opened(cbc, { ...CBC, key: undefined, password, passwordEncoding, iv })).toBe(TEXT);
  });

  it.each(['[1, 256]', '[1, two]', "b'\\q'", 'plain'])('is refused as the literal %s', async (password) => {
    const options = { ...CBC, key: undefined, password, passwordEncoding: 'literal', fitKey: true, iv };
    await expect(decrypt(cbc, options)).rejects.toMatchObject({ code: 'INVALID_KEY' });
  });
});

describe('the layout', () => {
  it.each([
    ['0x00000010 + iv + ciphertext', Buffer.concat([Buffer.of(0, 0, 0, 16), iv, cbc])],
    ['0x80 + hex(iv + ciphertext)', Buffer.concat([Buffer.of(128), utf8(hex(iv) + hex(cbc))])],
    ['list(iv + ciphertext)', JSON.stringify([...iv, ...cbc])],
    ["{iv: list(iv), data: {type: 'Buffer', data: list(ciphertext)}}", JSON.stringify({ iv: [...iv], data: cbc })],
    [`"b'" + hex(iv + ciphertext) + "'"`, `b'${hex(iv)}${hex(cbc)}'`],
  ])('%s is read, and written alike', async (layout, message) => {
    expect(await opened(message, { ...CBC, layout })).toBe(TEXT);
    const written = await encrypt(TEXT, { ...CBC, layout });
    expect(hex(written.subarray(0, 1))).toBe(hex(Buffer.from(message).subarray(0, 1)));
    expect(await opened(written, { ...CBC, layout })).toBe(TEXT);
  });

  it('writes lists as JSON arrays, and reads what JSON makes of a Uint8Array', async () => {
    const options = { ...CBC, layout: '{iv: list(iv), data: list(ciphertext)}' };
    expect(JSON.parse(await encryptText(TEXT, options)).iv).toHaveLength(16);
    expect(await opened(JSON.stringify({ iv: new Uint8Array(iv), data: [...cbc] }), options)).toBe(TEXT);
  });

  it("takes a nonce as the start of CTR's first block", async () => {
    const nonce = iv.subarray(0, 8);
    const message = Buffer.concat([nonce, seal('aes-256-ctr', TEXT, { cipherIv: Buffer.concat([nonce], 16) })]);
    const options = { ...CBC, cipher: 'aes-256-ctr', layout: 'iv + ciphertext', ivLength: 8 };
    expect(await opened(message, options)).toBe(TEXT);
    expect(await opened(await encrypt(TEXT, options), options)).toBe(TEXT);
  });

  it('still reads hex with its separator between the bytes', async () => {
    const message = `${hex(iv)}:${hex(cbc).replace(/..(?!$)/g, '$&:')}`;
    expect(await opened(message, { ...CBC, layout: 'hex(iv):hex(ciphertext)' })).toBe(TEXT);
  });
});

describe('an error names its cause', () => {
  const parts = `${hex(iv)}:${hex(cbc)}`;
  it.each([
    [`${parts}:${hex(key)}`, { cipher: 'aes-256-ctr', layout: 'hex(iv):hex(ciphertext)' }, /more parts/],
    [parts, { layout: 'iv:ciphertext' }, /several encoded parts/],
    [cbc, { iv: '1234567890123456' }, /"text:"/],
    [cbc, { cipher: 'aes-256-gcm', iv: '123456789012' }, /"text:"/],
    [cbc, { iv, cipher: 'AES', mode: 'cbc', keySize: 256 }, /give 32/],
    [cbc, { iv, key: undefined, password: `${'k'.repeat(32)}\n` }, /line break/],
    [JSON.stringify({ data: [...cbc] }), { iv, layout: '{data: hex(ciphertext)}' }, /list\(\)/],
    ['{"data":{}}', { iv, cipher: 'aes-256-ctr', layout: '{data: list(ciphertext)}' }, /no list of bytes/],
  ])('case %#', async (message, recipe, cause) => {
    await expect(decrypt(message, { ...CBC, ...recipe })).rejects.toThrow(cause);
  });
});
