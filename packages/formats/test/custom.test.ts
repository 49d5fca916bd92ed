// Each construction is built here with node:crypto, as the old program would have, and then opened by its recipe.
import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createHmac,
  hkdfSync,
  pbkdf2Sync,
  scryptSync,
} from 'node:crypto';
import { createLoom } from 'cipherloom';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptStream, encrypt, encryptStream, encryptText, parseRecipe } from '../src/index.ts';
import { safeguardsOf } from '../src/internal.ts';
import { collect, failure, inPieces, loom, textOf } from './support.ts';

const TEXT = 'Grüße from an old program, over three blocks long';
const PASSWORD = 'correct horse';
const KEY = Buffer.from('0123456789abcdefFEDCBA9876543210');
const IV = Buffer.from('fbefbefbefbe3a3afffe2d2d0a0d2000', 'hex');
const NONCE = IV.subarray(0, 12);
const SALT = Buffer.from('sixteen byte salt').subarray(0, 16);

const all = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const b64 = (bytes) => Buffer.from(bytes).toString('base64');
const digest = (name, data, form?) => Buffer.from(createHash(name).update(data).digest(form));
const mac = (name, key, ...parts) =>
  createHmac(name, key)
    .update(all(...parts))
    .digest();
const filled = (bytes, size) => all(bytes, Buffer.alloc(size)).subarray(0, size);

function seal(name, key, iv, aad?) {
  const cipher = createCipheriv(name, key, iv);
  if (aad) cipher.setAAD(Buffer.from(aad));
  const ciphertext = all(cipher.update(TEXT), cipher.final());
  return { ciphertext, tag: /gcm|poly/.test(name) && cipher.getAuthTag() };
}

const cbc = (key, iv = IV) => seal(`aes-${8 * key.length}-cbc`, key, iv).ciphertext;
const CBC = { format: 'custom', cipher: 'aes-256-cbc', loom };
const GCM = { format: 'custom', cipher: 'aes-256-gcm', loom };
const CIPHERTEXT = cbc(KEY);
const SEALED = seal('aes-256-gcm', KEY, NONCE);
const opened = async (message, options) => textOf(await decrypt(message, options));

describe('the key', () => {
  const pbkdf2 = { kdf: 'pbkdf2', iterations: 5, salt: 'text:pepper' };
  it.each([
    [{ password: KEY.toString() }, KEY],
    [{ password: `${hex(KEY).toUpperCase()}\n`, passwordEncoding: 'hex' }, KEY],
    [{ password: b64(KEY), passwordEncoding: 'base64' }, KEY],
    [{ fitKey: true }, filled(PASSWORD, 32)],
    [{ password: `${KEY}and more`, fitKey: true }, KEY],
    [{ fitKey: true, passwordEncoding: 'utf-16le' }, filled(Buffer.from(PASSWORD, 'utf16le'), 32)],
    [{ kdf: 'sha256' }, digest('sha256', PASSWORD)],
    [{ kdf: 'md5-hex' }, digest('md5', PASSWORD, 'hex')],
    [{ kdf: 'SHA-512-hex-upper' }, all(digest('sha512', PASSWORD, 'hex').toString().toUpperCase().slice(0, 32))],
    [{ kdf: 'sha256-base64' }, digest('sha256', PASSWORD, 'base64').subarray(0, 32)],
    [{ kdf: 'sha1', fitKey: true }, filled(digest('sha1', PASSWORD), 32)],
    [{ cipher: 'AES', mode: 'CBC', keySize: 16, kdf: 'sha256' }, digest('sha256', PASSWORD).subarray(0, 16)],
    [{ cipher: 'AES/CBC/PKCS5Padding', password: 'twenty-four bytes of key' }, all('twenty-four bytes of key')],
    [pbkdf2, pbkdf2Sync(PASSWORD, 'pepper', 5, 32, 'sha256')],
    [{ ...pbkdf2, digest: 'sha1', salt: '' }, pbkdf2Sync(PASSWORD, '', 5, 32, 'sha1')],
    [{ kdf: 'pbkdf1', salt: hex(SALT) }, digest('sha256', all(PASSWORD, SALT))],
    [{ kdf: 'scrypt', salt: 'text:salt' }, scryptSync(PASSWORD, 'salt', 32)],
    [
      { kdf: 'scrypt', salt: `base64:${b64(SALT)}`, cost: 64, blockSize: 2, parallelization: 3 },
      scryptSync(PASSWORD, SALT, 32, { N: 64, r: 2, p: 3 }),
    ],
    [{ kdf: 'hkdf', digest: 'sha512', info: 'text:v1' }, all(hkdfSync('sha512', PASSWORD, '', 'v1', 32))],
  ])('%j', async (settings, key) => {
    const options = { ...CBC, iv: IV, password: PASSWORD, ...settings };
    expect(await opened(cbc(key), options)).toBe(TEXT);
    expect(hex(await encrypt(TEXT, options))).toBe(hex(cbc(key)));
  });
});

describe('the IV', () => {
  const key = digest('sha256', PASSWORD);
  const stretched = pbkdf2Sync(PASSWORD, SALT, 5, 48, 'sha256');
  it.each([
    [{ iv: 'text:0000000000000000' }, key, all('0000000000000000')],
    [{ ivFrom: 'zero' }, key, Buffer.alloc(16)],
    [{ ivFrom: 'key' }, key, key.subarray(0, 16)],
    [{ ivFrom: 'password' }, key, filled(PASSWORD, 16)],
    [{ ivFrom: 'password', ivHash: 'md5' }, key, digest('md5', PASSWORD)],
    [{ ivFrom: 'key', ivHash: 'sha1' }, key, digest('sha1', key).subarray(0, 16)],
    [{ iv: 'text:second', ivHash: 'sha256-hex' }, key, digest('sha256', 'second', 'hex').subarray(0, 16)],
    [{ kdf: 'pbkdf2', iterations: 5, salt: SALT, ivFrom: 'kdf' }, stretched.subarray(0, 32), stretched.subarray(32)],
  ])('%j', async (settings, key, iv) => {
    expect(await opened(cbc(key, iv), { ...CBC, kdf: 'sha256', password: PASSWORD, ...settings })).toBe(TEXT);
  });
});

describe('the layout', () => {
  const { ciphertext, tag } = SEALED;
  const long = seal('aes-256-gcm', KEY, IV);
  const url64 = (bytes) => bytes.toString('base64url');
  const cases = [
    [CBC, 'iv + ciphertext', all(IV, CIPHERTEXT)],
    [CBC, 'ciphertext + iv', hex(all(CIPHERTEXT, IV))],
    [CBC, 'hex(iv):hex(ciphertext)', `${hex(IV)}:${hex(CIPHERTEXT)}`],
    [CBC, 'HEX(iv) + base64(ciphertext)', hex(IV).toUpperCase() + b64(CIPHERTEXT)],
    [CBC, 'base64(iv) + base64(ciphertext)', b64(IV) + b64(CIPHERTEXT)],
    [CBC, 'base64(ciphertext) + base64url(iv)', b64(CIPHERTEXT) + url64(IV)],
    [CBC, 'base64url(iv)--base64url(ciphertext)', `${url64(IV)}--${url64(CIPHERTEXT)}`],
    [CBC, 'base64(base64(ciphertext)::iv)', b64(all(b64(CIPHERTEXT), '::', IV))],
    [CBC, 'iv::base64(ciphertext)', all(IV, '::', b64(CIPHERTEXT))],
    [CBC, 'base64(base64(iv + ciphertext))', b64(b64(all(IV, CIPHERTEXT)))],
    [CBC, 'url(base64(iv)|base64(ciphertext))', encodeURIComponent(`${b64(IV)}|${b64(CIPHERTEXT)}`)],
    [CBC, "'v1$' + hex(iv), hex(ciphertext) + ';'", `v1$${hex(IV)},${hex(CIPHERTEXT)};`],
    [
      CBC,
      'base64({iv: hex(iv), "the data": base64(ciphertext)})',
      b64(JSON.stringify({ 'the data': b64(CIPHERTEXT), v: 1, iv: hex(IV) })),
    ],
    [CBC, "'ENC(v1' + base64(iv + ciphertext) + ')'", `ENC(v1${b64(all(IV, CIPHERTEXT))})`],
    [CBC, "hex(iv) '\n' hex(ciphertext) '\n'", `${hex(IV)}\r\n${hex(CIPHERTEXT)}\n`],
    [GCM, 'iv + ciphertext', all(NONCE, ciphertext, tag)],
    [GCM, 'iv + ciphertext + tag', b64(all(NONCE, ciphertext, tag))],
    [{ ...GCM, ivLength: 16 }, 'iv + tag + ciphertext', all(IV, long.tag, long.ciphertext)],
    [{ ...GCM, tagLength: 12 }, 'tag + iv + ciphertext', all(tag.subarray(0, 12), NONCE, ciphertext)],
    [GCM, 'hex(iv):hex(tag):hex(ciphertext)', [IV, long.tag, long.ciphertext].map(hex).join(':')],
    [
      GCM,
      '{d: hex(ciphertext), h: {iv: hex(iv), at: hex(tag)}}',
      JSON.stringify({ d: hex(ciphertext), h: { iv: hex(NONCE), at: hex(tag) } }, null, 2),
    ],
  ].map(([base, layout, message]) => [layout, { ...base, layout, key: KEY }, message]);

  it.each(cases)('%s', async (_, options, message) => {
    expect(await opened(message, options)).toBe(TEXT);
    expect(textOf(await collect(decryptStream(inPieces(Buffer.from(message), 5), options)))).toBe(TEXT);
    for (const text of ['', TEXT]) expect(await opened(await encrypt(text, options), options)).toBe(text);
  });

  it('reads text as an editor saves it', async () => {
    for (const [, options, message] of cases.filter(([, , message]) => typeof message === 'string')) {
      expect(await opened(Buffer.from(`\ufeff${message}\r\n`, 'utf16le'), options)).toBe(TEXT);
    }
  });

  it.each([
    ['iv:hex(ciphertext)', (iv, digits) => `${iv}:${digits}`],
    ['hex(ciphertext) + iv', (iv, digits) => digits + iv],
  ])('reads a saved file whose IV is text in %s', async (layout, write) => {
    const iv = '0a1b2c3d4e5f6789';
    const line = write(iv, hex(seal('aes-256-ctr', KEY, iv).ciphertext));
    const options = { ...CBC, cipher: 'aes-256-ctr', key: KEY, layout };
    const files = [utf8(line), utf8(`\ufeff${line}\r\n`), Buffer.from(`\ufeff${line}\r\n`, 'utf16le')];
    for (const file of files) expect(textOf(await decrypt(file, options))).toBe(TEXT);
  });

  it('writes as text only what the same recipe reads', async () => {
    const mixed = { ...CBC, key: KEY, layout: 'iv + base64(ciphertext)' };
    await expect(encryptText(TEXT, mixed)).rejects.toMatchObject(failure('INVALID_CONFIG', 'give it an encoding'));
    for (const layout of [mixed.layout, "'ENC(' + hex(iv + ciphertext) + ')'"]) {
      const options = { ...mixed, layout, encoding: 'base64' };
      expect(textOf(await decrypt(await encryptText(TEXT, options), options))).toBe(TEXT);
    }
  });

  it('writes what node:crypto opens', async () => {
    const layout = "'v1.' + base64url(salt).{iv: HEX(iv), data: base64(ciphertext + tag)}";
    const options = {
      ...GCM,
      layout,
      kdf: 'pbkdf2',
      iterations: 5,
      saltLength: 20,
      aad: 'text:row 7',
      password: PASSWORD,
    };
    const [, salt, json] = /^v1\.([\w-]{27})\.(\{"iv":"[\dA-F]{24}",.*)$/.exec(textOf(await encrypt(TEXT, options)));
    const { iv, data } = JSON.parse(json);
    const key = pbkdf2Sync(PASSWORD, Buffer.from(salt, 'base64url'), 5, 32, 'sha256');
    const sealed = Buffer.from(data, 'base64');
    const decipher = createDecipheriv('aes-256-gcm', key, Buffer.from(iv, 'hex'));
    decipher.setAAD(Buffer.from('row 7')).setAuthTag(sealed.subarray(-16));
    expect(all(decipher.update(sealed.subarray(0, -16)), decipher.final()).toString()).toBe(TEXT);
  });

  it('streams a header and its ciphertext', async () => {
    const options = {
      ...CBC,
      layout: "'MYAPP' + iv + salt + ciphertext",
      kdf: 'pbkdf2',
      iterations: 5,
      password: PASSWORD,
    };
    const message = Buffer.from(await collect(encryptStream(inPieces(utf8(TEXT), 7), options)));
    const key = pbkdf2Sync(PASSWORD, message.subarray(21, 37), 5, 32, 'sha256');
    expect(message).toEqual(all('MYAPP', message.subarray(5, 37), cbc(key, message.subarray(5, 21))));
    expect(textOf(await collect(decryptStream(inPieces(message, 3), options)))).toBe(TEXT);
  });

  it('finds each part whatever bytes it has, separators included', async () => {
    const encoder = fc.constantFrom('', 'hex', 'base64', 'base64url');
    const property = fc.asyncProperty(
      fc.shuffledSubarray(['salt', 'iv', 'tag', 'ciphertext'], { minLength: 4 }),
      fc.array(fc.tuple(encoder, fc.constantFrom('', ':', '--', '-', '=', 'A')), { minLength: 4, maxLength: 4 }),
      fc.nat(40),
      async (names, styles, size) => {
        const key = all(hkdfSync('sha256', KEY, SALT, '', 32));
        const iv = size % 2 ? NONCE : Buffer.from(seededBytes(12, size + 1));
        const parts = { salt: SALT, iv, ...seal('aes-256-gcm', key, iv) };
        const items = names.map((name, at) => {
          const [encoding, after] = styles[at];
          return [
            `${encoding ? `${encoding}(${name})` : name} '${after}'`,
            all(encoding ? parts[name].toString(encoding) : parts[name], after),
          ];
        });
        const layout = `base64(${items.map(([text]) => text).join(' + ')})`;
        const message = b64(all(...items.map(([, bytes]) => bytes)));
        expect(await opened(message, { ...GCM, layout, kdf: 'hkdf', key: KEY })).toBe(TEXT);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('never takes a shorter tag than the recipe says', async () => {
    const message = [NONCE, tag.subarray(0, 4), ciphertext].map(hex).join(':');
    const options = { ...GCM, layout: 'hex(iv):hex(tag):hex(ciphertext)', key: KEY };
    await expect(decrypt(message, options)).rejects.toMatchObject(failure('INVALID_INPUT', 'tag has 4 bytes'));
  });
});

describe('any cipher of the registry', () => {
  it.each([
    ['chacha20-poly1305', KEY, NONCE],
    ['camellia-256-cfb', KEY, IV],
    ['des-ede3-cbc', KEY.subarray(8), IV.subarray(8)],
    ['aes-256-ctr', KEY, IV],
    ['chacha20', KEY, IV],
  ])('%s', async (cipher, key, iv) => {
    const { ciphertext, tag } = seal(cipher, key, iv);
    const options = { format: 'custom', cipher, layout: `iv + ${tag ? 'tag + ' : ''}ciphertext`, key, loom };
    expect(await opened(all(iv, tag || '', ciphertext), options)).toBe(TEXT);
  });

  it.each(['xsalsa20-poly1305', 'aes-128-siv'])('moves the tag that %s puts first', async (cipher) => {
    const iv = seededBytes(loom.describe(cipher).ivSize, 1);
    const sealed = loom.cipher(cipher, KEY).encrypt(utf8(TEXT), { iv });
    const options = { format: 'custom', cipher, layout: 'iv + ciphertext + tag', key: KEY, loom };
    expect(await opened(all(iv, sealed.subarray(16), sealed.subarray(0, 16)), options)).toBe(TEXT);
  });
});

it('opens SIV without an IV, as in RFC 5297 A.1', async () => {
  const key = Buffer.from('fffefdfcfbfaf9f8f7f6f5f4f3f2f1f0f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff', 'hex');
  const options = { ...CBC, cipher: 'aes-128-siv', key, aad: '101112131415161718191a1b1c1d1e1f2021222324252627' };
  const opened = await decrypt('85632d07c6e8f37f950acd320a2ecc9340c02b9690c4dc04daef7f6afe5c', options);
  expect(hex(opened)).toBe('112233445566778899aabbccddee');
});

describe('the MAC', () => {
  it('under the password does not vouch for the settings of a KDF', () => {
    const options = { ...SIGNED, key: undefined, password: PASSWORD, kdf: 'sha256', macKeyFrom: 'password' };
    expect(safeguardsOf(options).authenticated).toBe(false);
  });

  it('is not HMAC-MD5 under the fips policy', async () => {
    const options = { ...SIGNED, hmac: 'md5', loom: createLoom({ policy: 'fips' }) };
    await expect(decrypt(CIPHERTEXT, options)).rejects.toMatchObject(failure('POLICY', 'no HMAC with md5'));
  });

  const SIGNED = { ...CBC, layout: 'iv + ciphertext + mac', hmac: 'sha256', key: KEY };
  const both = pbkdf2Sync(KEY, SALT, 5, 64, 'sha256');
  const hashed = digest('sha256', KEY);
  it.each([
    [{}, CIPHERTEXT, mac('sha256', KEY, IV, CIPHERTEXT)],
    [{ macKey: 'other' }, CIPHERTEXT, mac('sha256', 'other', IV, CIPHERTEXT)],
    [{ macOver: 'hex(ciphertext):base64(iv)' }, CIPHERTEXT, mac('sha256', KEY, hex(CIPHERTEXT), ':', b64(IV))],
    [{ hmac: 'sha512', macLength: 16 }, CIPHERTEXT, mac('sha512', KEY, IV, CIPHERTEXT).subarray(0, 16)],
    [{ kdf: 'sha256', macKeyFrom: 'password' }, cbc(hashed), mac('sha256', KEY, IV, cbc(hashed))],
    [
      { kdf: 'pbkdf2', iterations: 5, salt: SALT, macKeyFrom: 'kdf' },
      cbc(both.subarray(0, 32)),
      mac('sha256', both.subarray(32), IV, cbc(both.subarray(0, 32))),
    ],
  ])('is checked: %j', async (settings, ciphertext, signature) => {
    const options = { ...SIGNED, ...settings };
    const message = all(IV, ciphertext, signature);
    expect(await opened(message, options)).toBe(TEXT);
    for (const at of [0, 20, message.length - 1]) {
      const altered = message.map((byte, index) => byte ^ Number(index === at));
      await expect(decrypt(altered, options)).rejects.toMatchObject(failure('DECRYPTION_FAILED'));
      await expect(decryptStream([altered], options)[Symbol.asyncIterator]().next()).rejects.toThrow();
    }
  });

  it('is skipped where its key is unknown, and then cannot be written', async () => {
    const options = { ...SIGNED, macKeyFrom: 'unknown' };
    expect(await opened(all(IV, CIPHERTEXT, KEY), options)).toBe(TEXT);
    await expect(encrypt(TEXT, options)).rejects.toMatchObject(failure('INVALID_CONFIG', 'key of its MAC'));
  });

  it('counts as authentication only where it vouches for the secret and the IV', () => {
    const cases = [{}, { macKey: 'other' }, { macKeyFrom: 'unknown' }, { layout: 'ciphertext + mac', iv: IV }];
    expect(cases.map((more) => safeguardsOf({ ...SIGNED, ...more }).authenticated)).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });
});

const SALTED = { ...CBC, key: KEY, kdf: 'hkdf', layout: 'salt + iv + ciphertext + mac', hmac: 'sha256' };

it.each([
  [{ ...SALTED, macKey: KEY }, 'strict'],
  [{ ...SALTED, macOver: 'iv + ciphertext' }, 'strict'],
  [{ ...SALTED, macOver: 'iv + ciphertext', macKey: KEY }, 'safe'],
  [{ ...SALTED, macKey: '' }, 'safe'],
  [{ ...SALTED, macKeyFrom: 'kdf', macKeySize: 1 }, 'safe'],
  [{ ...SALTED, key: undefined, password: PASSWORD, kdf: 'scrypt', macKeyFrom: 'password' }, 'legacy'],
  [{ ...GCM, key: KEY, kdf: 'hkdf', layout: 'salt + iv + ciphertext', saltLength: 1, ivLength: 1 }, 'legacy'],
  [{ format: 'java', layout: undefined, mode: 'GCM', key: KEY, ivFirst: true }, 'strict'],
  [{ format: 'java', layout: undefined, mode: 'GCM', key: KEY, ivFirst: true, ivLength: 1 }, 'legacy'],
  [{ ...GCM, key: KEY }, 'strict'],
  [{ ...GCM, password: hex(KEY), passwordEncoding: 'hex', kdf: 'hkdf' }, 'strict'],
  [{ ...GCM, layout: 'salt + iv + ciphertext', password: PASSWORD, kdf: 'scrypt' }, 'strict'],
  [{ ...CBC, key: KEY, layout: 'iv + ciphertext + mac', hmac: 'sha256' }, 'strict'],
  [{ ...CBC, key: KEY, layout: 'iv + ciphertext + mac', hmac: 'sha256', macOver: 'ciphertext' }, 'safe'],
  [{ ...CBC, key: KEY, layout: 'iv + ciphertext + mac', hmac: 'sha256', macLength: 8 }, 'safe'],
  [{ ...CBC, key: KEY }, 'safe'],
  [{ ...GCM, key: KEY, tagLength: 12 }, 'safe'],
  [{ ...GCM, key: KEY, ivLength: 8 }, 'legacy'],
  [{ ...GCM, key: KEY, layout: 'ciphertext', iv: NONCE }, 'legacy'],
  [{ ...GCM, password: KEY.toString() }, 'legacy'],
  [{ ...GCM, password: PASSWORD, kdf: 'sha256' }, 'legacy'],
  [{ ...GCM, password: PASSWORD, kdf: 'hkdf' }, 'legacy'],
  [{ ...GCM, password: 'abcd', passwordEncoding: 'hex', fitKey: true }, 'legacy'],
  [{ ...GCM, layout: 'salt + iv + ciphertext', password: PASSWORD, kdf: 'scrypt', cost: 1024 }, 'legacy'],
  [{ ...CBC, key: KEY, layout: 'salt + ciphertext', kdf: 'hkdf', ivFrom: 'key' }, 'legacy'],
])('writes case %$ up to its strictest policy', async (options, strictest) => {
  const policies = ['legacy', 'safe', 'strict'];
  const writes = (policy) => encrypt(TEXT, { layout: 'iv + ciphertext', ...options, loom: createLoom({ policy }) });
  const outcomes = await Promise.all(
    policies.map((policy) =>
      writes(policy).then(
        () => 'written',
        ({ code }) => code,
      ),
    ),
  );
  expect(outcomes).toEqual(policies.map((_, at) => (at <= policies.indexOf(strictest) ? 'written' : 'POLICY')));
});

it.each([
  [{ salt: 'aa' }, 'salt does not apply to kdf "none"'],
  [{ kdf: 'sha256', digest: 'md5' }, 'digest does not apply'],
  [{ kdf: 'scrypt', salt: 'aa', iterations: 5 }, 'iterations does not apply'],
  [{ kdf: 'pbkdf2', salt: 'aa' }, 'needs iterations'],
  [{ kdf: 'pbkdf2', iterations: 5 }, 'needs a salt'],
  [{ kdf: 'md5' }, 'gives 16 bytes, and 32 are needed'],
  [{ kdf: 'sha265' }, 'sha256'],
  [{ key: KEY.subarray(1) }, 'a secret of 32 bytes, got 31'],
  [{ iv: IV }, 'Both the layout and iv'],
  [{ cipher: 'aes-256-ecb' }, 'takes no IV'],
  [{ layout: 'ciphertext' }, 'needs an IV'],
  [{ layout: 'ciphertext', iv: '0000000000000000' }, 'an iv of 16 bytes, got 8'],
  [{ mode: 'ctr' }, 'already names its mode'],
  [{ layout: 'iv + ciphertext + mac', macKeyFrom: 'unknown', macOver: 'ciphertext' }, 'MAC that is skipped'],
  [{ ivHash: 'md5' }, 'needs something to hash'],
  [{ kdf: 'pbkdf1', digest: 'md5' }, 'only the 16 bytes'],
  [{ layout: "hex(iv) '\r\n' hex(ciphertext)" }, 'carriage return'],
  [{ saltLength: 8 }, 'only where the layout has a salt'],
  [{ aad: 'aa' }, 'only to an authenticated cipher'],
  [{ hmac: 'sha256' }, 'only where the layout has a mac'],
  [{ macKey: 'other' }, 'only where the layout has a mac'],
  [{ layout: 'salt + iv + ciphertext' }, 'does not use'],
  [{ layout: 'iv + ciphertext + tag' }, 'makes none'],
  [{ layout: 'iv + ciphertext + mac' }, 'needs its digest'],
  [{ layout: 'iv + ciphertext + mac', hmac: 'sha1', macOver: 'iv' }, 'lacks the ciphertext'],
  [{ layout: 'iv + iv + ciphertext' }, 'twice'],
  [{ layout: 'iv + cyphertext' }, 'ciphertext'],
  [{ layout: 'hex(iv:hex(ciphertext)' }, 'lacks a ")"'],
  [{ layout: 'url(iv) + ciphertext' }, 'needs a separator'],
])('refuses %j', async (settings, message) => {
  await expect(decrypt(CIPHERTEXT, { ...CBC, layout: 'iv + ciphertext', key: KEY, ...settings })).rejects.toThrow(
    message,
  );
});

it('keeps the key of a MAC out of a recipe', () => {
  expect(() => parseRecipe({ format: 'custom', cipher: 'aes-256-cbc', macKey: 'x' })).toThrow('holds no secret');
});
