// Habits of hand-written programs that change the plaintext's end, the key, or the bytes around the IV.
import { createCipheriv, createHash, createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { bestFor, HIGH, PLAINTEXTS, PROSE, password, seal as write } from './identify-support.ts';

const sha = createHash('sha256').update(password).digest();
const iv = Buffer.from(seededBytes(16, 1));
const nonce = iv.subarray(0, 12);
const b64 = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part))).toString('base64');

function seal(name, cipherIv, data, { key = sha, pads = true } = {}) {
  const cipher = createCipheriv(name, key, cipherIv).setAutoPadding(pads);
  return Buffer.concat([cipher.update(data), cipher.final(), ...(/gcm/.test(name) ? [cipher.getAuthTag()] : [])]);
}

function padded(text, size, filler?) {
  const count = size - (text.length % size);
  return Buffer.concat([Buffer.from(text), Buffer.alloc(count, filler ?? count)]);
}

describe("a program's own padding", () => {
  const unpadded = { pads: false };
  describe.each(['123-45-6789', PROSE.repeat(3).slice(0, 200)])('after text %#', (text) => {
    it.each([
      ['to 32 bytes', b64(seal('aes-256-ecb', null, padded(text, 32), unpadded))],
      ['of zeros to 32 bytes', b64(seal('aes-256-ecb', null, padded(text, 32, 0), unpadded))],
      ["inside the cipher's", `${b64(iv)}:${b64(seal('aes-256-cbc', iv, padded(text, 16)))}`],
      ['in OFB', `${b64(iv)}:${b64(seal('aes-256-ofb', iv, padded(text, 16)))}`],
      ['in GCM', b64(nonce, seal('aes-256-gcm', nonce, padded(text, 16)))],
    ])('is taken off: %s', async (_, message) => {
      expect(await bestFor(message, utf8(text))).toMatchObject({ exact: true });
    });
  });

  it('is not seen in the zeros that end a binary file', async () => {
    const file = Buffer.concat([PLAINTEXTS.table, Buffer.alloc(16)]);
    expect(await bestFor(`${b64(iv)}:${b64(seal('aes-256-ctr', iv, file))}`, file)).toMatchObject({ exact: true });
  });

  it("keeps the confidence down where the tool's recipe cannot take it off", async () => {
    const message = await write(padded(PROSE.slice(0, 70), 16), { format: 'openssl', kdf: 'evp', digest: 'md5' });
    const best = await bestFor(message, utf8(PROSE.slice(0, 70)), { maxIterations: 1 });
    expect(best.confidence).toBeLessThan(HIGH);
    expect(best.said).toContain('leaves on');
  });
});

describe('the end of a message', () => {
  const text = PLAINTEXTS.json;

  it.each([4, 10, 16])('is doubted where %i unknown bytes follow', async (count) => {
    const best = await bestFor(b64(iv, seal('aes-256-ctr', iv, text), seededBytes(count, 5)), text);
    expect(best.confidence).toBeLessThan(HIGH);
  });

  it('is sure where half an HMAC is valid', async () => {
    const ciphertext = seal('aes-256-ctr', iv, text);
    const mac = createHmac('sha256', sha).update(iv).update(ciphertext).digest().subarray(0, 16);
    const best = await bestFor(b64(iv, ciphertext, mac), text);
    expect(best).toMatchObject({ exact: true, recipe: { macLength: 16, macKeyFrom: 'key' } });
    expect(best.confidence).toBeGreaterThan(HIGH);
  });

  it('is doubted where an unknown block follows JSON in CBC', async () => {
    const best = await bestFor(`${b64(iv)}:${b64(seal('aes-256-cbc', iv, text), seededBytes(16, 5))}`, text);
    expect(best.confidence).toBeLessThan(HIGH);
  });

  it.each(['\0', '\n', ' ', '\xe9'])('keeps a last %j', async (last) => {
    const plaintext = Buffer.from(PROSE.slice(0, 63) + last, 'latin1');
    const best = await bestFor(`${b64(iv)}:${b64(seal('aes-256-ctr', iv, plaintext))}`, plaintext);
    expect(best.exact && best.confidence >= HIGH).toBe(true);
  });
});

describe('a construction is found', () => {
  const cbc = seal('aes-256-cbc', iv, PROSE);
  const gcm = seal('aes-256-gcm', nonce, PROSE);
  const ctr = (...start) => seal('aes-256-ctr', Buffer.concat(start, 16), PROSE);
  const underKey = (key) => `${b64(iv)}:${b64(seal('aes-256-cbc', iv, PROSE, { key: Buffer.from(key) }))}`;
  const listed = (bytes) => Array.from(bytes, (byte) => `(byte) 0x${byte.toString(16)}`).join(', ');

  it.each([
    ['after a big-endian length', b64([0, 0, 0, 12], nonce, gcm)],
    ['after a little-endian length', b64([16, 0, 0, 0], iv, cbc)],
    ['after a version byte', b64([1], nonce, gcm)],
    ["with CTR's nonce", JSON.stringify({ nonce: b64(iv.subarray(0, 8)), ciphertext: b64(ctr(iv.subarray(0, 8))) })],
    ['with a counter from 1', b64(ctr(Buffer.alloc(15), Buffer.of(1)))],
    ['in Buffers', JSON.stringify({ iv, data: cbc })],
    ['in one array', JSON.stringify([...nonce, ...gcm])],
    ['in nested JSON', JSON.stringify({ params: { iv: b64(iv) }, ciphertext: b64(cbc) })],
    ['as Python prints it', `b'${b64(nonce, gcm)}'`],
    ['under a key filled with spaces', underKey(password.padEnd(32))],
    ['under a key filled with "0"', underKey(password.padEnd(32, '0'))],
    ['under a key in source code', underKey(sha), { password: `new byte[] { ${listed(sha)} }` }],
    ['under a key with dashes', underKey(sha), { password: sha.toString('hex').replace(/..(?!$)/g, '$&-') }],
    ['with an IV in source code', b64(cbc), { iv: `new byte[] { ${listed(iv)} };` }],
    ['with an IV in escapes', b64(cbc), { iv: iv.toString('hex').replace(/../g, '\\x$&') }],
  ])('%s', async (_, message, options = {}) => {
    expect(await bestFor(message, utf8(PROSE), options)).toMatchObject({ exact: true });
  });

  it.each([
    { cipher: 'xsalsa20-poly1305', kdf: 'sha256', layout: 'base64(iv + ciphertext)' },
    { cipher: 'aes-256-cbc', kdf: 'evp', digest: 'md5', iterations: 2048, ivFrom: 'kdf' },
    { cipher: 'Rijndael-256', mode: 'cbc', padding: 'zero', kdf: 'md5-hex', ivFrom: 'key', ivHash: 'md5-hex' },
  ])('for %j', async (recipe) => {
    const message = await write(PROSE, { format: 'custom', ...recipe });
    expect(await bestFor(message, utf8(PROSE))).toMatchObject({ exact: true });
  });

  it('for a Fernet token in base64 again', async () => {
    const secret = { password: b64(sha) };
    const token = await write(PROSE, { format: 'fernet' }, secret);
    expect(await bestFor(b64(token), utf8(PROSE), secret)).toMatchObject({ exact: true, recipe: { format: 'fernet' } });
  });
});
