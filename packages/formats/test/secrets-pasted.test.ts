// Secrets that come in another shape than the format's own.
import { afterEach, expect, it, vi } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decodeUtf8 } from '../src/encoding/text.ts';
import { decrypt, encrypt, generateJweKey } from '../src/index.ts';
import { parseJson } from '../src/layout/read.ts';
import { loom, textOf } from './support.ts';

afterEach(() => vi.unstubAllGlobals());

const jwk = generateJweKey();
const key = seededBytes(32, 1);

it.each([{ keys: [jwk] }, JSON.stringify({ keys: [jwk] }), JSON.stringify(jwk), { 2026: key }])(
  'a JWE key ring given as key points to keys, %#',
  async (ring) => {
    const token = await encrypt('a', { format: 'jwe', key: jwk, loom });
    await expect(decrypt(token, { key: ring, loom })).rejects.toThrow('as keys, not as key');
  },
);

it('a Fernet key may be as Python prints it', async () => {
  const password = Buffer.from(key).toString('base64');
  const token = await encrypt('a', { format: 'fernet', password, loom });
  expect(textOf(await decrypt(token, { password: `b'${password}'`, loom }))).toBe('a');
});

it.each([decodeUtf8, parseJson])('a missing TextDecoder is not taken for bad bytes, %#', (read) => {
  vi.stubGlobal('TextDecoder', undefined);
  expect(() => read(utf8('1'))).toThrow('TextDecoder');
});
