import { createLoom } from 'cipherloom';
import { describe, expect, it } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { createCodec } from '../src/calls/options.ts';
import { dotnet } from '../src/formats/dotnet/index.ts';
import { decrypt, decryptStream, encrypt, encryptStream, parseRecipe, prepare } from '../src/index.ts';
import { collect, failure, knownCases, loom, textOf } from './support.ts';

const password = 'hunter2-secret';
const IV = '00'.repeat(16);
const safe = createLoom();

describe('the safe policy', () => {
  it.each([
    [{ format: 'openssl' }, 'EVP_BytesToKey'],
    [{ format: 'openssl', iterations: 9999 }, '9999 iterations'],
    [{ format: 'openssl', kdf: 'pbkdf2', digest: 'md5' }, 'md5'],
    [{ format: 'openssl', kdf: 'pbkdf2', salted: false }, 'share key and IV'],
    [{ format: 'openssl', kdf: 'pbkdf2', salt: IV, salted: true }, 'share key and IV'],
    [{ format: 'openssl', kdf: 'pbkdf2', saltLength: 2 }, 'share key and IV'],
    [{ format: 'openssl', kdf: 'pbkdf2', cipher: 'bf-cbc' }, 'Blowfish'],
    [{ format: 'openssl', kdf: 'pbkdf2', cipher: 'aes-256-ecb' }, 'ECB'],
    [{ format: 'openssl', kdf: 'pbkdf2', password: '' }, 'empty'],
    [{ format: 'cryptojs' }, 'md5'],
    [{ format: 'node-legacy', cipher: 'aes256' }, 'md5'],
    [{ format: 'crypt-cbc' }, 'md5'],
    [{ format: 'gibberish', version: 1 }, 'md5'],
    [{ format: 'sjcl', iterations: 1000 }, '1000 iterations'],
    [{ format: 'dotnet', kdf: 'sha256', ivFirst: true }, 'guessed fast'],
    [{ format: 'mcrypt', cipher: 'rijndael-128', mode: 'cbc', ivFirst: true }, 'password itself'],
    [
      {
        format: 'mcrypt',
        cipher: 'blowfish-compat',
        mode: 'cbc',
        ivFirst: true,
        password: undefined,
        key: seededBytes(16),
      },
      'old data',
    ],
    [
      {
        format: 'mcrypt',
        cipher: 'rijndael-128',
        mode: 'cbc',
        ivFirst: true,
        password: undefined,
        key: seededBytes(3),
      },
      '3-byte key',
    ],
    [{ format: 'jasypt', algorithm: 'PBEWithHMACSHA512AndAES_256' }, '1000 iterations'],
  ])('reads but does not write %j', async (recipe, why) => {
    const options = { password, ...recipe, loom: safe };
    await expect(encrypt('text', options)).rejects.toMatchObject(failure('POLICY', why));
    await expect(collect(encryptStream([], options))).rejects.toMatchObject(failure('POLICY', "policy: 'legacy'"));
    expect(textOf(await decrypt(await encrypt('text', { ...options, loom }), options))).toBe('text');
  });

  it.each([
    { format: 'openssl', kdf: 'pbkdf2' },
    { format: 'crypt-cbc', pbkdf: 'pbkdf2' },
    { format: 'sjcl' },
    { format: 'gibberish' },
    { format: 'dotnet', kdf: 'rfc2898', iterations: 10_000, saltLength: 16 },
    { format: 'jasypt', algorithm: 'PBEWithHMACSHA512AndAES_256', iterations: 10_000 },
  ])('writes %j, differently each time', async (recipe) => {
    const prepared = prepare({ ...recipe, password, loom: safe });
    expect(await prepared.encrypt('text')).not.toEqual(await prepared.encrypt('text'));
  });
});

describe('the fips policy', () => {
  // Formats judge the derivation. The cipher is the registry's matter, so a stand-in lets that pass.
  const fips = { ...safe, policy: 'fips' };

  it('refuses every derivation but PBKDF2 with a long salt', async () => {
    const approved = ({ recipe }) =>
      /HMACSHA/.test(recipe.algorithm) || recipe.format === 'mcrypt' || recipe.kdf === 'none';
    for (const { options, file } of knownCases.filter((known) => !approved(known))) {
      await expect(decrypt(file, { ...options, loom: fips })).rejects.toMatchObject(failure('POLICY', 'PBKDF2'));
    }
    const options = { format: 'openssl', kdf: 'pbkdf2', saltLength: 16, password, loom: fips };
    expect(textOf(await decrypt(await encrypt('text', options), options))).toBe('text');
  });

  it('leaves no way round the registry', async () => {
    for (const { options, file } of knownCases.filter(({ recipe }) => recipe.format === 'mcrypt')) {
      await expect(decrypt(file, { ...options, loom: createLoom({ policy: 'fips' }) })).rejects.toMatchObject(
        failure('POLICY'),
      );
    }
  });
});

describe('limits', () => {
  const { file, options, plaintext } = knownCases.find(({ recipe }) => recipe.format === 'sjcl');

  it('refuse an iteration count past the ceiling, before any work', async () => {
    const hostile = textOf(file).replace('"iter":10000', '"iter":2000000000');
    await expect(decrypt(hostile, options)).rejects.toMatchObject(failure('LIMIT', 'ceiling is 5000000'));
    await expect(decrypt(file, { ...options, maxIterations: 9999 })).rejects.toMatchObject(
      failure('LIMIT', 'maxIterations'),
    );
    expect(await decrypt(file, { ...options, maxIterations: 10_000 })).toEqual(plaintext);
    expect(() => prepare({ format: 'openssl', iterations: 2e9, password, loom })).toThrow('maxIterations');
  });

  it('end an endless stream into a format that holds its message', async () => {
    function* endless() {
      for (const chunk = new Uint8Array(2 ** 24); ; ) yield chunk;
    }
    await expect(collect(encryptStream(endless(), options))).rejects.toMatchObject(failure('LIMIT', '64 MiB'));
  });
});

describe('a mistake is named', () => {
  it.each([
    [{ format: 'opnessl' }, 'UNKNOWN_ALGORITHM', 'Did you mean "openssl"?'],
    [{ format: 'openssl', digets: 'md5' }, 'INVALID_CONFIG', 'Did you mean "digest"?'],
    [{ format: 'openssl', digest: 'md6' }, 'UNKNOWN_ALGORITHM', 'Did you mean "md5"?'],
    [{ format: 'openssl', kdf: 'pbdkf2' }, 'INVALID_CONFIG', 'Did you mean "pbkdf2"?'],
    [{ format: 'openssl', iterations: '1000' }, 'INVALID_CONFIG', 'whole number'],
    [{ format: 'openssl', salted: 'no' }, 'INVALID_CONFIG', 'true or false'],
    [{ format: 'openssl', encoding: 'utf8' }, 'INVALID_CONFIG', 'base64'],
    [{ format: 'openssl', iv: 'xyz' }, 'INVALID_CONFIG', 'hex'],
    [{ format: 'openssl', iv: '00' }, 'INVALID_IV', '16 bytes, got 1'],
    [{ format: 'openssl', cipher: 'aes-256-gcm' }, 'UNSUPPORTED', 'tag'],
    [{ format: 'openssl', password: undefined }, 'INVALID_CONFIG', 'needs a password'],
    [{ format: 'openssl', password: 1234 }, 'INVALID_CONFIG', 'got number'],
    [{ format: 'openssl', key: password }, 'INVALID_KEY', 'Uint8Array'],
    [{ format: 'openssl', key: seededBytes(32) }, 'INVALID_CONFIG', 'not both'],
    [{ format: 'openssl', loom: undefined }, 'INVALID_CONFIG', 'loom'],
    [{ format: 'node-legacy' }, 'INVALID_CONFIG', 'needs a cipher'],
    [{ format: 'dotnet' }, 'INVALID_CONFIG', 'needs a kdf'],
    [{ format: 'dotnet', kdf: 'md5' }, 'INVALID_CONFIG', 'needs an iv'],
    [{ format: 'dotnet', kdf: 'rfc2898' }, 'INVALID_CONFIG', 'needs a salt'],
    [{ format: 'dotnet', kdf: 'rfc2898', salt: IV, keySize: 256 }, 'INVALID_CONFIG', 'got 256'],
    [{ format: 'dotnet', kdf: 'none', iv: IV }, 'INVALID_KEY', '14'],
    [{ format: 'mcrypt', cipher: 'des', mode: 'cbc' }, 'INVALID_CONFIG', 'needs an iv'],
    [{ format: 'crypt-cbc', header: 'randomiv' }, 'INVALID_CONFIG', 'AES needs 16'],
    [{ format: 'crypt-cbc', header: 'none' }, 'INVALID_CONFIG', 'salt'],
  ])('%j', async (recipe, code, message) => {
    const error = await encrypt('text', { password, loom, ...recipe }).catch((thrown) => thrown);
    expect(error).toMatchObject(failure(code, message));
    expect(error.message).not.toMatch(/hunter2|1234/);
  });

  it('in a recipe file', () => {
    expect(parseRecipe({ format: 'OpenSSL', digest: 'MD5' })).toEqual({ format: 'openssl', digest: 'MD5' });
    expect(() => parseRecipe({ format: 'openssl', password })).toThrow('holds no secret');
    expect(() => parseRecipe(JSON.parse('{"format":"openssl","__proto__":1}'))).toThrow('Unknown key');
    expect(() => parseRecipe({})).toThrow('needs a format');
    expect(() => parseRecipe([])).toThrow('must be an object');
  });

  it("when OpenSSL's default digest has changed", async () => {
    const { file, options } = knownCases.find(({ recipe }) => recipe.format === 'openssl' && recipe.digest === 'md5');
    const expected = failure('DECRYPTION_FAILED', 'from MD5 to SHA-256 in 1.1.0, so try digest "md5"');
    await expect(decrypt(file, { ...options, digest: undefined })).rejects.toMatchObject(expected);
    await expect(collect(decryptStream([file], { ...options, digest: undefined }))).rejects.toMatchObject(expected);
    await expect(decrypt(file, { ...options, salted: false })).rejects.toMatchObject(
      failure('INVALID_INPUT', 'no header'),
    );
  });

  it('when no format is given and the input names none', async () => {
    for (const { file, options } of knownCases.filter((known) => !textOf(known.file).startsWith('{'))) {
      await expect(decrypt(file, { password: options.password, loom })).rejects.toMatchObject(
        failure('INVALID_INPUT', 'identify'),
      );
    }
    await expect(decrypt(btoa('Salted__12345678'), { password, loom })).rejects.toThrow('"Salted__" header');
  });

  it('in the data', async () => {
    const options = { format: 'openssl', password, loom };
    await expect(decrypt(null, options)).rejects.toMatchObject(failure('INVALID_INPUT', 'got null'));
    await expect(collect(encryptStream(utf8('x'), options))).rejects.toMatchObject(failure('INVALID_INPUT', 'stream'));
    await expect(collect(encryptStream(['x'], options))).rejects.toMatchObject(failure('INVALID_INPUT', 'no encoding'));
  });
});

describe('a prepared recipe', () => {
  const recipe = { format: 'dotnet', kdf: 'rfc2898', salt: IV, iterations: 2, loom };

  it('keys its cipher once, and keeps its own copy of the secrets', async () => {
    let ciphers = 0;
    const counting = { ...loom, cipher: (...args) => ++ciphers && loom.cipher(...args) };
    const secret = utf8(password);
    const prepared = prepare({ ...recipe, password: secret, loom: counting });
    secret.fill(0);
    for (const text of ['a', 'b', 'c']) {
      expect(textOf(await prepared.decrypt(await encrypt(text, { ...recipe, password })))).toBe(text);
    }
    expect(ciphers).toBe(1);
    prepared.destroy();
    await expect(prepared.encrypt('a')).rejects.toMatchObject(failure('INVALID_CONFIG', 'destroyed'));
  });

  it('serves calls that overlap, each with its own salt', async () => {
    const prepared = prepare({ format: 'cryptojs', password, loom });
    const texts = Array.from({ length: 20 }, (_, index) => `row ${index}`);
    const messages = await Promise.all(texts.map(prepared.encrypt));
    expect((await Promise.all(messages.map(prepared.decrypt))).map(textOf)).toEqual(texts);
  });

  it('derives through the cache that it is given', async () => {
    const requests = [];
    const cache = (request, derive) => requests.push(request) && derive(request);
    const { key, iv } = await createCodec(dotnet, { ...recipe, password }, cache).scheme.keysFor(new Uint8Array(16));
    expect([key.length, iv.length]).toEqual([32, 16]);
    expect(requests).toMatchObject([{ kdf: 'pbkdf2', digest: 'sha1', iterations: 2 }]);
  });
});
