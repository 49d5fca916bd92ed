import { createLoom } from 'cipherloom';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptStream, encrypt, encryptStream } from '../src/index.ts';
import { collect, inPieces, knownCases, loom, textOf } from './support.ts';

describe('what the real tools wrote', () => {
  it.each(knownCases)('$title', async ({ options, plaintext, file }) => {
    expect(await decrypt(file, options)).toStrictEqual(plaintext);
    expect(await collect(decryptStream(inPieces(file, 7), options))).toEqual(plaintext);
  });

  it.each(['node', 'noble', 'forge', 'js', 'webcrypto'])('opens on the %s provider alone', async (provider) => {
    const { options, plaintext, file } = knownCases.find(({ recipe }) => recipe.cipher === 'aes-256-cbc');
    expect(await decrypt(file, { ...options, loom: createLoom({ providers: [provider] }) })).toEqual(plaintext);
  });

  it('opens SJCL and Gibberish 2 with no format', async () => {
    const json = knownCases.filter(({ file }) => textOf(file).startsWith('{'));
    expect(json).toHaveLength(8);
    for (const { options, plaintext, file } of json) {
      expect(await decrypt(file, { password: options.password, loom })).toEqual(plaintext);
    }
  });

  it("gives the bytes of .NET's much-copied 3DES snippet", async () => {
    const options = {
      format: 'dotnet',
      cipher: 'TripleDES',
      mode: 'ECB',
      kdf: 'md5',
      password: 'SuperSecretKey',
      loom,
    };
    expect(hex(await encrypt(`salts${'0'.repeat(32)}`, options))).toBe(
      `4ae7661295a98e46${'81bb6d726bd35152'.repeat(3)}4ee5d23b3b5e3eb4`,
    );
  });

  it("writes Gibberish 2 with the gem's settings", async () => {
    const theirs = JSON.parse(textOf(knownCases.findLast(({ recipe }) => recipe.format === 'gibberish').file));
    const ours = JSON.parse(textOf(await encrypt('x', { format: 'gibberish', adata: 'user=42', password: 'p', loom })));
    const outline = ({ iv, salt, ct, ...settings }) => ({ ...settings, iv: iv.length, salt: salt.length });
    expect(outline(ours)).toEqual(outline(theirs));
  });
});

describe('streams', () => {
  const plaintext = Uint8Array.of(...seededBytes(9000), 1);
  const onePerFormat = [...new Map(knownCases.map((known) => [known.recipe.format, known])).values()];

  it.each(onePerFormat)('write what whole calls read: $title', async ({ options }) => {
    const message = await collect(encryptStream(inPieces(plaintext, 1000), options));
    expect(hex(await decrypt(message, options))).toBe(hex(plaintext));
    expect(hex(await collect(decryptStream(inPieces(message, 333), options)))).toBe(hex(plaintext));
  });

  it.each([
    [undefined, 'utf8'],
    ['hex', 'utf8'],
    ['base64', 'utf16le'],
  ])('give output while input still comes: %s in %s', async (encoding, saved) => {
    const options = { format: 'openssl', password: 'p', loom };
    let [read, written, lag] = [0, 0, 0];
    async function* source() {
      for (; read < 1e6; read += 10_000) yield new Uint8Array(10_000);
    }
    async function* file() {
      for await (const chunk of encryptStream(source(), { ...options, encoding })) {
        yield encoding ? Buffer.from(textOf(chunk), saved) : chunk;
      }
    }
    for await (const chunk of decryptStream(file(), options)) {
      lag = Math.max(lag, read - written);
      written += chunk.length;
    }
    expect(written).toBe(1e6);
    expect(lag).toBeLessThan(30_000);
  });

  it('take a Web stream, and cancel it on failure', async () => {
    let cancelled = false;
    const endless = new ReadableStream({
      pull: (controller) => controller.enqueue(seededBytes(100)),
      cancel: () => {
        cancelled = true;
      },
    });
    await expect(collect(decryptStream(endless, { password: 'p', loom }))).rejects.toThrow('identify');
    expect(cancelled).toBe(true);
  });

  it("pass on the source's own error", async () => {
    async function* broken() {
      yield utf8('Salted__');
      throw new RangeError('disk');
    }
    await expect(collect(decryptStream(broken(), { format: 'openssl', password: 'p', loom }))).rejects.toThrow(
      RangeError,
    );
  });
});
