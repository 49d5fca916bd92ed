import { createCipheriv, createHmac, pbkdf2Sync } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { createLoom } from 'cipherloom';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { hex, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptStream, encrypt, identify, partsOf } from '../src/index.ts';
import { frameworkCases } from './frameworks-support.ts';
import { collect, failure, inPieces, loom, textOf } from './support.ts';

const SECRET = '0123456789abcdefFEDCBA9876543210';
const opened = async (message, options) => textOf(await decrypt(message, options));
const refuses = (message, options, code, text?) =>
  expect(decrypt(message, options)).rejects.toMatchObject(failure(code, text));
const caseOf = (text) => frameworkCases.find(({ how }) => how.includes(text));

function gcm(key, payload) {
  const iv = Buffer.alloc(12, 0xfb);
  const cipher = createCipheriv('aes-256-gcm', key, iv);
  const ciphertext = Buffer.concat([cipher.update(payload, 'latin1'), cipher.final()]);
  return [ciphertext, iv, cipher.getAuthTag()].map((part) => part.toString('base64'));
}

afterEach(() => vi.useRealTimers());

it.each(frameworkCases)('opens $how', async ({ file, options, plaintext }) => {
  expect(hex(await decrypt(file, options))).toBe(hex(plaintext));
});

const describing = frameworkCases.filter(
  ({ recipe: { format, kdf, salt, variant = 'credentials' } }) =>
    /rails|laravel|fernet|ansible/.test(format) && !kdf && !salt && variant === 'credentials',
);

it.each(describing)('needs no format, as an editor saves it, for $how', async ({ file, secret, plaintext }) => {
  const saved = Buffer.from(`\ufeff${textOf(file)}\n`.replaceAll('\n', '\r\n'), 'utf16le');
  expect(hex(await decrypt(saved, { ...secret, loom }))).toBe(hex(plaintext));
});

describe.each([
  ['rails', { password: SECRET }],
  ['rails', { password: SECRET, cipher: 'aes-256-cbc' }],
  ['laravel', { password: SECRET }],
  ['laravel', { password: SECRET, cipher: 'aes-256-gcm' }],
  ['fernet', { password: btoa(SECRET) }],
])('%s %j', (format, settings) => {
  it('gives no other plaintext when any one character changes', async () => {
    const options = { format, ...settings, loom };
    const message = await encrypt('secret', options);
    for (const at of message.keys()) {
      const altered = message.map((byte, index) => (index !== at ? byte : byte === 97 ? 98 : 97));
      expect(await opened(altered, options).catch(({ code }) => code)).toMatch(
        /^(secret|INVALID_INPUT|DECRYPTION_FAILED)$/,
      );
    }
  });

  it('gives one error for a wrong key, whatever the padding would have been', async () => {
    const message = await encrypt('secret', { format, ...settings, loom });
    const password = `1${settings.password.slice(1)}`;
    await refuses(message, { format, ...settings, password, loom }, 'DECRYPTION_FAILED', 'password or key is wrong');
  });
});

it.each([
  [{ format: 'rails', password: 'ab'.repeat(16), variant: 'credentials' }, 'strict'],
  [{ format: 'rails', password: 'ab'.repeat(64), variant: 'cookie', name: 'a', cipher: 'aes-256-cbc' }, 'strict'],
  [{ format: 'rails', password: 'a password that a person chose..' }, 'legacy'],
  [{ format: 'laravel', password: `base64:${btoa(SECRET)}` }, 'strict'],
  [{ format: 'laravel', password: SECRET }, 'legacy'],
  [{ format: 'fernet', password: btoa(SECRET) }, 'strict'],
  [{ format: 'fernet', password: 'p', kdf: 'sha256' }, 'legacy'],
  [{ format: 'ansible-vault', password: 'p' }, 'strict'],
  [{ format: 'php-openssl', key: utf8(SECRET), cipher: 'aes-256-cbc', ivFirst: true, hmac: 'sha256' }, 'safe'],
  [{ format: 'php-openssl', key: utf8('short'), cipher: 'aes-256-gcm', ivFirst: true }, 'legacy'],
  [{ format: 'java', key: utf8(SECRET), mode: 'GCM', ivFirst: true }, 'strict'],
  [{ format: 'java', key: utf8(SECRET) }, 'legacy'],
  [{ format: 'mysql', key: utf8(SECRET) }, 'legacy'],
  [{ format: 'pgcrypto', key: utf8(SECRET) }, 'legacy'],
])('writes case %$ up to its strictest policy', async (options, strictest) => {
  const policies = ['legacy', 'safe', 'strict'];
  const outcome = (policy) =>
    encrypt('x', { ...options, loom: createLoom({ policy }) }).then(
      () => 'written',
      ({ code }) => code,
    );
  const expected = policies.map((_, at) => (at <= policies.indexOf(strictest) ? 'written' : 'POLICY'));
  expect(await Promise.all(policies.map(outcome))).toEqual(expected);
});

describe('rails', () => {
  const rails = { format: 'rails', password: SECRET, loom };
  const holding = (payload) => gcm(SECRET, payload).join('--');
  // Marshal.dump({ '_rails' => { 'data' => DATA, 'exp' => '2001-01-01T00:00:00.000Z', 'pur' => 'login' } })
  const marshalEnvelope = (data) =>
    holding(
      `\x04\b{\x06I"\v_rails\x06:\x06ET{\bI"\tdata\x06;\0T${data}I"\bexp\x06;\0TI"\x1d2001-01-01T00:00:00.000Z\x06;\0T` +
        'I"\bpur\x06;\0TI"\nlogin\x06;\0T',
    );

  it('needs no format however long it is, and however it was saved', async () => {
    const text = 'api_key: 12345 '.repeat(700);
    const message = holding(text);
    const options = { password: SECRET, loom };
    const files = [
      utf8(`"${message}"\n`),
      utf8(encodeURIComponent(message)),
      Buffer.from(`\ufeff${message}\r\n`, 'utf16le'),
    ];
    expect(await opened(message, options)).toBe(text);
    for (const file of files) {
      expect(await opened(file, options)).toBe(text);
      expect(textOf(await collect(decryptStream(inPieces(file, 1000), options)))).toBe(text);
    }
    await refuses(message.slice(0, -30), options, 'INVALID_INPUT', 'No format is named');
  });

  it('gives up on endless text that shows no format, and closes its source', async () => {
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield Buffer.alloc(2 ** 20, 'Zz');
      } finally {
        isClosed = true;
      }
    }
    const reading = collect(decryptStream(endless(), { password: SECRET, loom }));
    await expect(reading).rejects.toMatchObject(failure('INVALID_INPUT', 'No format is named'));
    expect(isClosed).toBe(true);
  });

  const signed = (digest, data) => `${btoa(data)}--${createHmac(digest, SECRET).update(btoa(data)).digest('hex')}`;

  it.each(['sha1', 'sha256', 'sha512'])('tells a signature in %s by its length', async (digest) => {
    const cipher = createCipheriv('aes-256-cbc', SECRET, 'sixteen bytes iv');
    const ciphertext = Buffer.concat([cipher.update('hello'), cipher.final()]).toString('base64');
    const message = signed(digest, `${ciphertext}--${btoa('sixteen bytes iv')}`);
    expect(await opened(message, { password: SECRET, loom })).toBe('hello');
    await refuses(message, { ...rails, hmac: 'sha384' }, 'INVALID_INPUT', 'expects 48');
  });

  it('says when a message is only signed', () =>
    refuses(signed('sha1', '"hello"'), rails, 'INVALID_INPUT', 'signed but not encrypted'));

  it('fails once expired, unless told to ignore that', async () => {
    const message = await encrypt('token', { ...rails, expiresIn: 60 });
    expect(await opened(message, rails)).toBe('token');
    vi.setSystemTime(Date.now() + 61_000);
    await refuses(message, rails, 'DECRYPTION_FAILED', 'expired');
    expect(await opened(message, { ...rails, ignoreExpiry: true })).toBe('token');
    await refuses(holding('{"_rails":{"data":1,"exp":"never"}}'), rails, 'DECRYPTION_FAILED', 'expired');
  });

  it('opens only for the purpose or the cookie that it was written for', async () => {
    const login = await encrypt('token', { ...rails, purpose: 'login' });
    for (const purpose of [undefined, 'reset'])
      await refuses(login, { ...rails, purpose }, 'DECRYPTION_FAILED', 'purpose');
    await refuses(await encrypt('token', rails), { ...rails, purpose: 'login' }, 'DECRYPTION_FAILED', 'no purpose');
    const { file, options } = caseOf('GCM and JSON');
    await refuses(file, { ...options, name: 'other' }, 'DECRYPTION_FAILED', 'another name');
  });

  it('checks the envelope that Rails 7.1 writes in Marshal', async () => {
    const message = marshalEnvelope('I"\ntoken\x06;\0T');
    await refuses(message, { ...rails, purpose: 'login' }, 'DECRYPTION_FAILED', 'expired');
    expect(await opened(message, { ...rails, purpose: 'login', ignoreExpiry: true })).toBe('token');
    await refuses(marshalEnvelope('[\0'), { ...rails, serializer: 'none' }, 'UNSUPPORTED', 'cannot be checked');
  });

  it('unwraps no object', async () => {
    await refuses(holding('\xcc\x80\xa1a'), rails, 'UNSUPPORTED', 'MessagePack');
    const object = '\x04\bo:\vObject\0';
    await refuses(holding(object), rails, 'UNSUPPORTED', 'only strings');
    await refuses(holding('\x04\b"\x06ab'), rails, 'UNSUPPORTED', 'only strings');
    expect(await opened(holding(object), { ...rails, serializer: 'none' })).toBe(object);
  });

  it('keeps every digit of JSON data', async () => {
    const data = '{"id":12345678901234567890,"pur":"x"}';
    expect(await opened(holding(`{"_rails":{"data":${data},"pur":"a"}}`), { ...rails, purpose: 'a' })).toBe(data);
  });

  it('round-trips text that looks like an envelope, and url_safe text that holds "--"', async () => {
    const text = '{"_rails":{"message":"eA==","exp":null,"pur":null}}';
    for (const cipher of ['aes-256-gcm', 'aes-256-cbc']) {
      const message = textOf(await encrypt(text, { ...rails, cipher, serializer: 'none', urlSafe: true }));
      expect(message).toMatch(/^[\w-]+$/);
      expect(await opened(message, { ...rails, serializer: 'none' })).toBe(text);
    }
    const urlSafe = holding('plain').replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
    expect(await opened(urlSafe, rails)).toBe('plain');
  });

  it('tries both digests where none is stated', async () => {
    for (const { file, options, plaintext } of [caseOf('CBC and Marshal'), caseOf('_shop_session')]) {
      expect(hex(await decrypt(file, { ...options, cipher: undefined, digest: undefined }))).toBe(hex(plaintext));
    }
  });

  it('bounds what deflate may produce, and does not write columns', async () => {
    const options = { ...rails, variant: 'active-record', salt: 'text:salt', iterations: 1 };
    const column = (payload) => {
      const [p, iv, at] = gcm(pbkdf2Sync(SECRET, 'salt', 1, 32, 'sha256'), payload);
      return JSON.stringify({ p, h: { iv, at, c: true } });
    };
    const long = Array.from({ length: 20_000 }, (_, at) => at).join();
    expect(await opened(column(deflateSync(long)), options)).toBe(long);
    await refuses(column(deflateSync(long).subarray(0, 9000)), options, 'INVALID_INPUT', 'not zlib');
    await refuses(column(deflateSync(Buffer.alloc(65 * 2 ** 20), { level: 1 })), options, 'LIMIT', '64 MiB');
    await expect(encrypt('x', options)).rejects.toMatchObject(failure('UNSUPPORTED', 'only for reading'));
  });

  it('lets identify find a purpose and a past date', async () => {
    const message = holding('{"_rails":{"data":"token","exp":"2001-01-01T00:00:00.000Z","pur":"login"}}');
    const [{ recipe }] = await identify(message, { password: SECRET, loom });
    expect(recipe).toMatchObject({ format: 'rails', purpose: 'login', ignoreExpiry: true });
  });
});

describe('laravel', () => {
  const laravel = { format: 'laravel', password: SECRET, loom };
  const raw = { ...laravel, serializer: 'none' };

  it.each(['O:8:"stdClass":0:{}', 'a:1:{i:0;i:1;}', 'i:42;'])('does not unwrap %s', async (value) => {
    const message = await encrypt(value, raw);
    await refuses(message, laravel, 'UNSUPPORTED', 'only strings');
    expect(await opened(message, raw)).toBe(value);
  });

  it('checks the name of a cookie, and says when a value is one', async () => {
    const { file, options, secret, plaintext } = caseOf('EncryptCookies');
    await refuses(file, { ...options, name: 'other' }, 'DECRYPTION_FAILED', 'another name');
    await refuses(file, { ...secret, loom }, 'INVALID_INPUT', 'variant "cookie"');
    expect(hex(await decrypt(file, { ...options, name: undefined }))).toBe(hex(plaintext));
  });
});

it('limits the age of a Fernet token only when asked', async () => {
  const options = { format: 'fernet', password: btoa(SECRET), loom };
  const start = Date.now();
  vi.setSystemTime(start);
  const token = await encrypt('x', options);
  const after = (seconds, maxAge?) => {
    vi.setSystemTime(start + 1000 * seconds);
    return opened(token, { ...options, maxAge }).catch(({ code }) => code);
  };
  const outcomes = [
    await after(1e9),
    await after(30, 30),
    await after(31, 30),
    await after(-60, 30),
    await after(-61, 30),
  ];
  expect(outcomes).toEqual(['x', 'x', 'DECRYPTION_FAILED', 'x', 'DECRYPTION_FAILED']);
});

it('opens a Fernet token as Python prints it', async () => {
  const options = { password: btoa(SECRET), loom };
  const token = textOf(await encrypt('x', { ...options, format: 'fernet' }));
  expect(await opened(`b'${token}'\n`, options)).toBe('x');
});

it.each([
  { format: 'php-openssl', cipher: 'aes-256-cbc' },
  { format: 'pgcrypto', cipher: 'aes' },
])('does not take a text IV for a short one in hex in $format', async (recipe) => {
  const iv = '1234567890123456';
  const writtenWith = (bytes) => {
    const cipher = createCipheriv('aes-256-cbc', SECRET, bytes);
    return Buffer.concat([cipher.update('more than sixteen bytes'), cipher.final()]);
  };
  const options = { ...recipe, password: SECRET, loom };
  await refuses(writtenWith(iv), { ...options, iv }, 'INVALID_IV', '"text:" or "hex:"');
  expect(await opened(writtenWith(iv), { ...options, iv: `text:${iv}` })).toBe('more than sixteen bytes');
  const short = writtenWith(Buffer.from(iv.padEnd(32, '0'), 'hex'));
  expect(await opened(short, { ...options, iv: `hex:${iv}` })).toBe('more than sixteen bytes');
});

it("does not take a program's own JSON for SJCL's", async () => {
  const own = JSON.stringify({ iv: 'a1'.repeat(16), content: 'b2'.repeat(32) });
  await refuses(own, { password: SECRET, loom }, 'INVALID_INPUT', 'custom recipe');
  const formatsOf = async (input) => (await identify(input, { loom })).map(({ recipe }) => recipe?.format);
  expect(await formatsOf(own)).not.toContain('sjcl');
  expect(await formatsOf(JSON.stringify({ iv: btoa(SECRET.slice(16)), salt: 'AAAA', ct: btoa(SECRET) }))).toContain(
    'sjcl',
  );
});

it("takes Java's name for ChaCha20-Poly1305", async () => {
  const cipher = createCipheriv('chacha20-poly1305', SECRET, 'twelve bytes', { authTagLength: 16 });
  const message = Buffer.concat([cipher.update('hello'), cipher.final(), cipher.getAuthTag()]).toString('base64');
  const recipe = { format: 'java', cipher: 'ChaCha20-Poly1305', iv: 'text:twelve bytes' };
  expect(await opened(message, { ...recipe, password: SECRET, loom })).toBe('hello');
});

it('refuses YAML with more than one vault value, rather than open only the first', async () => {
  const { file, options } = caseOf('encrypt_string');
  await refuses(`${textOf(file)}\n${textOf(file)}`, options, 'INVALID_INPUT', 'one value at a time');
  await refuses(`user: ann\n${textOf(file)}`, options, 'INVALID_INPUT', 'one value at a time');
});

it.each([
  { format: 'php-openssl', cipher: 'aes-128-ecb', iv: '00' },
  { format: 'mysql', iv: '00'.repeat(16) },
  { format: 'pgcrypto', cipher: 'aes-ecb', iv: '00' },
  { format: 'java', iv: '00'.repeat(16) },
  { format: 'java', kdf: 'sha256', salt: '00' },
  { format: 'java', algorithm: 'PBEWithMD5AndDES', iterations: 1, saltLength: 8, iv: '00'.repeat(8) },
  { format: 'fernet', salt: '00' },
  { format: 'rails', iterations: 5 },
  { format: 'rails', iv: '00' },
  { format: 'laravel', name: 'a' },
])('refuses the key that %j would not use', (recipe) =>
  refuses('AAAA', { ...recipe, password: SECRET, loom }, 'INVALID_CONFIG'),
);

it.each([
  [{ format: 'fernet', kdf: 'sha256' }, 'header 1, header 8, iv 16, ciphertext 16, mac 32'],
  [{ format: 'ansible-vault' }, 'salt 32, mac 32, ciphertext 16'],
  [{ format: 'laravel', cipher: 'aes-256-gcm', serializer: 'none' }, 'iv 12, ciphertext 5, tag 16'],
  [{ format: 'rails', variant: 'cookie', name: 'a', cipher: 'aes-256-cbc' }, 'ciphertext 80, iv 16, mac 20'],
  [{ format: 'java', mode: 'GCM', ivFirst: true }, 'iv 12, ciphertext 5, tag 16'],
  [{ format: 'openssl' }, 'header 8, salt 8, ciphertext 16'],
  [{ format: 'gibberish', iterations: 101 }, 'iv 12, salt 8, ciphertext 5, tag 12'],
])('names the parts of a message in %j', async (recipe, expected) => {
  const options = { ...recipe, password: SECRET, loom };
  const parts = partsOf(await encrypt('hello', options), options);
  expect(parts.map(({ name, bytes }) => `${name} ${bytes.length}`).join(', ')).toBe(expected);
});
