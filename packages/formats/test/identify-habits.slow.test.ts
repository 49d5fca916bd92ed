// Habits of hand-written programs that change the plaintext's end, the key, or the bytes around the IV.
import { createCipheriv, createHash } from 'node:crypto';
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
