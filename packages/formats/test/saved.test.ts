// However a ciphertext was saved, it gives the clean file's result or a message that names the cause.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptStream, encrypt, prepare } from '../src/index.ts';
import { collect, failure, inPieces, knownCases, loom, textOf } from './support.ts';

const wrap = (text, width, end = '\n') => text.replace(new RegExp(`.{${width}}`, 'g'), `$&${end}`);

const FILES = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 from PowerShell': (text) => Buffer.from(`\ufeff${text}\r\n`, 'utf16le'),
  'UTF-16 without a BOM': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'a string': (text) => text,
  'a string with a BOM': (text) => `\ufeff${text}`,
};

const LAYOUTS = {
  bare: (text) => text,
  wrapped: (text) => wrap(text, 64),
  'wrapped with CRLF': (text) => `${wrap(text, 76, '\r\n')}\r\n`,
  'wrapped at an odd width': (text) => wrap(text, 33),
  'among blank lines': (text) => `\r\n\n  ${text}  \n\n`,
  'in double quotes': (text) => `"${text}"\n`,
  'in single quotes': (text) => ` '${text}' `,
  'as a JSON string': (text) => JSON.stringify(text).replaceAll('/', '\\/'),
  'as Gson and .NET write JSON': (text) => JSON.stringify(text).replaceAll('=', '\\u003d').replaceAll('+', '\\u002B'),
  'as a CSV cell': (text) => `"${text.replaceAll('"', '""')}"\r\n`,
};

const DIGITS = {
  base64: (bytes) => bytes.toString('base64'),
  base64url: (bytes) => bytes.toString('base64url'),
  'base64 indented in YAML': (bytes) => wrap(bytes.toString('base64'), 20, '\n    '),
  'base64 folded by a shell': (bytes) => wrap(bytes.toString('base64'), 64, ' '),
  hex: (bytes) => bytes.toString('hex'),
  'hex from SQL Server': (bytes) => `0x${bytes.toString('hex').toUpperCase()}`,
  'hex in capitals': (bytes) => `0x${bytes.toString('hex')}`.toUpperCase(),
  'hex from PostgreSQL': (bytes) => `\\x${bytes.toString('hex')}`,
  'hex from BitConverter': (bytes) => wrap(bytes.toString('hex').toUpperCase(), 2, '-').slice(0, -1),
  'spaced hex': (bytes) => wrap(bytes.toString('hex'), 2, ' '),
};

const find = (format, start) =>
  knownCases.find(({ recipe, file }) => recipe.format === format && start.test(textOf(file)));
const salted = find('openssl', /^Salted__/);
const headerless = find('mcrypt', /=$/);
const json = find('sjcl', /"iter":1000,/);

async function expectOpens({ options, plaintext }, variants) {
  const prepared = prepare(options);
  const faults = [];
  for (const [name, text] of variants) {
    for (const [fileName, save] of Object.entries(FILES)) {
      const file = save(text);
      const results = [prepared.decrypt(file)];
      if (typeof file !== 'string') results.push(collect(prepared.decryptStream(inPieces(file, 51))));
      for (const result of await Promise.all(results.map((each) => each.then(hex, String)))) {
        if (result !== hex(plaintext)) faults.push(`${name}, ${fileName}: ${result}`);
      }
    }
  }
  expect(faults).toEqual([]);
}

const inLayouts = (text, label = '') => Object.entries(LAYOUTS).map(([name, lay]) => [`${label} ${name}`, lay(text)]);

const inDigits = (bytes) =>
  Object.entries(DIGITS).flatMap(([name, write]) => {
    const text = write(Buffer.from(bytes));
    return /^[\w+/=-]+$/.test(text) && !/^(0x|..-..-)/i.test(text) ? inLayouts(text, name) : [[name, text]];
  });

describe('a saved ciphertext opens', () => {
  it('with a header', () => expectOpens(salted, inDigits(salted.file)));

  it('without one', () => expectOpens(headerless, inDigits(Buffer.from(textOf(headerless.file), 'base64'))));

  it('when longer than the part that is looked at', async () => {
    const plaintext = seededBytes(3500);
    const message = Buffer.from(await encrypt(plaintext, salted.options));
    const variants = ['base64', 'hex'].map((encoding) => [
      encoding,
      `"${wrap(message.toString(encoding), 64, '\r\n')}"`,
    ]);
    await expectOpens({ ...salted, plaintext }, variants);
  });

  it.each([['sjcl'], ['gibberish'], [undefined]])('as JSON, with format %s', (format) => {
    const text = textOf(json.file);
    return expectOpens({ ...json, options: { ...json.options, format } }, [
      ...inLayouts(text),
      ['indented', JSON.stringify(JSON.parse(text), undefined, 2).replaceAll('\n', '\r\n')],
      ['with bare keys', text.replace(/"(\w+)":/g, '$1:')],
      ['in base64', btoa(text)],
    ]);
  });

  it("in Jasypt's wrapper", () => {
    const wrapped = find('jasypt', /^ENC\(/);
    return expectOpens(wrapped, inLayouts(textOf(wrapped.file)));
  });

  it('when it is one small block', async () => {
    const options = { format: 'dotnet', cipher: 'DES', mode: 'ECB', kdf: 'md5', password: 'p', loom };
    const plaintext = utf8('42');
    await expectOpens({ options, plaintext }, inDigits(await encrypt(plaintext, options)));
  });

  it('as binary behind an IV that is text', async () => {
    const recipe = { format: 'dotnet', kdf: 'rfc2898', iterations: 1, saltLength: 16, ivFirst: true };
    const prepared = prepare({
      ...recipe,
      salt: utf8('a salt of text..'),
      iv: utf8('0123456789abcdef'),
      password: 'p',
      loom,
    });
    for (let row = 0; row < 500; row++)
      expect(textOf(await prepared.decrypt(await prepared.encrypt(`${row}`)))).toBe(`${row}`);
  });

  it("as old Node's binary string", async () => {
    const text = Buffer.from(salted.file).toString('latin1');
    expect(await decrypt(text, { ...salted.options, encoding: 'binary' })).toEqual(salted.plaintext);
  });
});

describe('a short input with no header', () => {
  const options = { format: 'node-legacy', cipher: 'aes-256-ctr', password: 'p', loom };

  it('is called ambiguous where it is', async () => {
    await expect(decrypt('deadbeef', options)).rejects.toMatchObject(failure('INVALID_INPUT', 'hex or base64'));
    await expect(decrypt(utf8('QUJD'), options)).rejects.toMatchObject(failure('INVALID_INPUT', 'base64 or binary'));
    await expect(decrypt('aA', options)).rejects.toMatchObject(failure('INVALID_INPUT', 'hex or base64'));
    expect(await decrypt('deadbeef', { ...options, encoding: 'hex' })).toHaveLength(4);
    expect(await decrypt('deadbeef', { ...options, encoding: 'base64' })).toHaveLength(6);
  });

  it('is settled by the block size where that can', async () => {
    const des = { ...options, cipher: 'des-cbc' };
    expect(textOf(await decrypt(hex(await encrypt('short', des)), des))).toBe('short');
  });

  it('is binary when a block happens to be all punctuation', async () => {
    const des = { ...options, cipher: 'des-ecb', padding: 'none' };
    for (const block of ['a#$%b&*c', '{|}~<>?@'].map(utf8)) {
      expect(await decrypt(block, des)).toEqual(await decrypt(block, { ...des, encoding: 'binary' }));
    }
  });

  it('is refused when a digit went missing before its padding', async () => {
    const lost = btoa('ABCDEFGHIJKLMNOPQRSTUVWXYZ').slice(1);
    await expect(decrypt(lost, options)).rejects.toMatchObject(failure('INVALID_INPUT', 'lost characters'));
  });

  it('is never misread', async () => {
    const [stated, detecting] = [prepare({ ...options, encoding: 'binary' }), prepare(options)];
    const encodings = fc.constantFrom('binary', 'hex', 'base64', 'base64url');
    const property = fc.asyncProperty(fc.nat(30), fc.nat(), encodings, async (length, seed, encoding) => {
      const message = Buffer.from(seededBytes(length, seed));
      const result = await detecting
        .decrypt(encoding === 'binary' ? message : utf8(message.toString(encoding)))
        .then(hex, String);
      if (length < 17 && result.includes('state its encoding')) return;
      expect(result).toBe(hex(await stated.decrypt(message)));
    });
    await fc.assert(property, { seed: 4, numRuns: 5000 });
  });
});

describe('damage is named', () => {
  const base64 = Buffer.from(salted.file).toString('base64');
  const changed = (text) => `${base64.slice(0, 30)}${text}${base64.slice(31)}`;

  it.each([
    ['a plus that became a space', changed(' '), 'URL decoding'],
    ['URL encoding', changed('%2B'), 'from a URL'],
    ['a stray character', utf8(`\n${changed('!')}`), 'does not belong'],
    ['curly quotes', utf8(`“${base64}”`), 'does not belong'],
    ['a lost character', base64.slice(0, -3), 'cut short'],
    ['a lost quote', `"${base64}`, 'closing "'],
    ['two values', `${btoa('Salted__12')}\n${base64}`, 'two values'],
    ['a lost hex digit', hex(salted.file).slice(1), 'odd number'],
    ['a lost byte', salted.file.subarray(0, -1), 'whole blocks'],
    ['a line end after binary', Uint8Array.of(...salted.file, 10), 'line end'],
    ['a header alone', salted.file.subarray(0, 12), 'cut short'],
    ['nothing', '', 'empty'],
    ['base64 twice', btoa(base64), 'still in base64'],
    ['binary read as text', textOf(salted.file), 'read or saved as text'],
    ['binary through PowerShell', Buffer.from(`\ufeff${textOf(salted.file)}`, 'utf16le'), 'PowerShell'],
    ['half a UTF-16 character', Buffer.from(`\ufeff${base64}`, 'utf16le').subarray(0, -1), 'UTF-16'],
  ])('%s', async (_, input, cause) => {
    const expected = failure('INVALID_INPUT', cause);
    await expect(decrypt(input, salted.options)).rejects.toMatchObject(expected);
    if (typeof input === 'string') return;
    await expect(collect(decryptStream(inPieces(input, 5), salted.options))).rejects.toMatchObject(expected);
  });
});

describe('output', () => {
  it.each(['hex', 'base64', 'base64url'])("is Node's %s", async (encoding) => {
    const options = { format: 'node-legacy', cipher: 'aes-256-ctr', password: 'p', loom };
    for (let length = 0; length < 12; length++) {
      const expected = Buffer.from(await encrypt(seededBytes(length), options)).toString(encoding);
      expect(textOf(await encrypt(seededBytes(length), { ...options, encoding }))).toBe(expected);
      expect(textOf(await encrypt(seededBytes(length), { ...options, encoding, lineLength: 4 }))).toBe(
        expected.replace(/.{1,4}/g, '$&\n'),
      );
    }
  });
});
