import * as typage from 'age-encryption';
import { CipherloomError, createLoom } from 'cipherloom';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptStream, encrypt, encryptStream, generateAgeKey } from '../src/index.ts';
import {
  asMe,
  CHUNK,
  drain,
  failure,
  identity,
  legacy,
  loom,
  recipient,
  reusing,
  same,
  text,
  toMe,
} from './age-support.ts';

describe('age', () => {
  it('lets a timer fire while it hashes a password', async () => {
    await encrypt('loads the code', toMe);
    const file = encrypt('x', { loom, password: 'p', workFactor: 15 });
    expect(await Promise.race([file, new Promise((resolve) => setTimeout(resolve, 5, 'timer'))])).toBe('timer');
    await file;
  });

  it('gives the same bytes on a provider written in JavaScript', async () => {
    const data = seededBytes(2 * CHUNK + 3);
    const noble = createLoom({ providers: ['noble'] });
    expect(same(await decrypt(await encrypt(data, { ...toMe, loom: noble }), asMe), data)).toBe(true);
  });

  it.each([false, true])('gives output long before the input ends, armor %s', async (armor) => {
    let pulled = 0;
    function* endless() {
      for (; ; pulled++) yield new Uint8Array(CHUNK);
    }
    let given = 0;
    for await (const _ of decryptStream(encryptStream(endless(), { ...toMe, armor }), asMe)) if (++given === 20) break;
    expect(pulled).toBeLessThan(24);
  });

  it('opens for each of many recipients, whose header spans several reads', async () => {
    const others = await Promise.all(Array.from({ length: 100 }, generateAgeKey));
    const file = await encrypt('shared', { loom, recipients: [...others.map((pair) => pair.recipient), recipient] });
    expect(text((await drain(decryptStream(reusing(file, 500), asMe))).output)).toBe('shared');
    expect(text(await decrypt(file, { loom, identities: others[0].identity }))).toBe('shared');
  });

  const savedAs = {
    CRLF: (content) => utf8(content.replaceAll('\n', '\r\n')),
    BOM: (content) => utf8(`\ufeff${content}`),
    'UTF-16LE': (content) => Buffer.from(`\ufeff${content.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'UTF-16BE': (content) => Buffer.from(`\ufeff${content}`, 'utf16le').swap16(),
    'blank lines': (content) => utf8(`\n\n${content}\n \n`),
    'trailing blanks': (content) => utf8(content.replaceAll('\n', `${' '.repeat(90)}\t \r\n`)),
    'no last line end': (content) => utf8(content.trim()),
  };
  it.each(Object.keys(savedAs))('reads armor and identity files saved with %s', async (name) => {
    const data = seededBytes(9000);
    const file = savedAs[name](text(await encrypt(data, { ...toMe, armor: true })));
    const identities = savedAs[name](`# created: today\n# public key: ${recipient}\n${identity}\n`);
    expect(await decrypt(file, { loom, identities })).toEqual(data);
    expect(same((await drain(decryptStream(reusing(file, 333), { loom, identities }))).output, data)).toBe(true);
  });
});

it('warns once when post-quantum and X25519 recipients are mixed, and only then', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const warnings = () => warn.mock.calls.filter(([, type]) => type === 'CipherloomWarning');
  const hybrid = await typage.identityToRecipient(await typage.generateHybridIdentity());
  for (const recipients of [[hybrid], [recipient, recipient]]) await encrypt('x', { loom, recipients });
  expect(warnings()).toEqual([]);
  for (const content of ['one', 'two']) {
    expect(text(await decrypt(await encrypt(content, { loom, recipients: [hybrid, recipient] }), asMe))).toBe(content);
  }
  expect(warnings()).toEqual([[expect.stringContaining('quantum computer'), 'CipherloomWarning']]);
});

describe('a damaged age file', async () => {
  const data = seededBytes(3 * CHUNK);
  const file = await encrypt(data, toMe);
  const start = file.length - 3 * (CHUNK + 16);
  const head = file.subarray(0, start);
  const [a, b, c] = [0, 1, 2].map((index) => file.subarray(start + index * (CHUNK + 16)).subarray(0, CHUNK + 16));

  it.each([
    ['without its last chunk', [head, a, b], 1, /is cut short$/],
    ['without its last byte', [file.subarray(0, -1)], 2, /cut short, extended or altered after its first 128 KiB/],
    ['without any chunk', [head], 0, /cut short/],
    ['with a byte more', [file, Uint8Array.of(0)], 2, /has bytes after its end/],
    ['with chunks swapped', [head, b, a, c], 0, /altered/],
    ['with a chunk repeated', [head, a, a, b, c], 1, /altered/],
    ['with a chunk changed', [head, a, b.with(9, b[9] ^ 1), c], 1, /altered after its first 64 KiB/],
  ])('%s fails, after only the chunks that verify', async (_, parts, good, message) => {
    const { output, error } = await drain(decryptStream(parts, asMe));
    expect(error).toMatchObject({ code: 'DECRYPTION_FAILED', message: expect.stringMatching(message) });
    expect(same(output, data.subarray(0, good * CHUNK))).toBe(true);
  });

  it.each([false, true])('fails for a change to any byte and a cut at any byte, armor %s', async (armor) => {
    const options = { loom: legacy, password: 'p', workFactor: 1 };
    const small = (await encrypt('abc', { ...options, armor })).slice(0, armor ? -1 : undefined);
    for (let at = 0; at < small.length; at++) {
      for (const damaged of [small.with(at, small[at] ^ 1), small.subarray(0, at)]) {
        expect(await failure(decrypt(damaged, options)), `byte ${at}`).toBeInstanceOf(CipherloomError);
      }
    }
  });

  it('gives its content or a CipherloomError, however it is mangled', async () => {
    const options = { ...asMe, loom: legacy, password: 'p', format: 'age', maxWorkFactor: 8 };
    const writers = [toMe, { ...toMe, armor: true }, { loom: legacy, password: 'p', workFactor: 2 }];
    const files = await Promise.all(writers.map(async (writer) => text(await encrypt('content', writer))));
    const insert = fc.oneof(fc.string({ maxLength: 4 }), fc.constantFrom('\n', '\r\n', '-> ', '--- ', '\n-> a\n\n'));
    const edits = fc.array(fc.tuple(fc.nat(330), fc.nat(20), insert), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(fc.constantFrom(...files), edits, async (original, changes) => {
      const mangled = changes.reduce((s, [at, cut, put]) => s.slice(0, at) + put + s.slice(at + cut), original);
      const result = await decrypt(Buffer.from(mangled, 'latin1'), options).then(text, (error) => error);
      if (result !== 'content') expect(result).toBeInstanceOf(CipherloomError);
    });
    await fc.assert(property, { seed: 2, numRuns: 1000 });
  }, 30_000);
});

describe('age refuses', async () => {
  const forMe = await encrypt('x', toMe);
  const locked = await encrypt('x', { loom: legacy, password: 'p', workFactor: 10 });
  const edited = (file, from, to) => Buffer.from(text(file).replace(from, to), 'latin1');
  const mistyped = identity.slice(0, -1) + (identity.endsWith('Q') ? 'P' : 'Q');
  const stranger = (await generateAgeKey()).identity;

  it.each([
    [{ password: '' }, 'INVALID_KEY', /empty/],
    [{}, 'INVALID_CONFIG', /password or recipients/],
    [{ password: 'p', recipients: recipient }, 'INVALID_CONFIG', /not both/],
    [{ recipients: [] }, 'INVALID_KEY', /no key/],
    [{ recipients: [recipient, identity] }, 'INVALID_KEY', /in place 2 is a secret identity/],
    [{ recipients: recipient.slice(0, -1) }, 'INVALID_KEY', /mistyped/],
    [{ recipients: 'ssh-ed25519 AAAA' }, 'INVALID_KEY', /SSH/],
    [{ recipients: 'age1qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq5cu47z' }, 'INVALID_KEY', /not a usable/],
    [{ password: 'p', workFactor: 14 }, 'POLICY', /guessed fast/],
    [{ password: 'p', loom: createLoom({ policy: 'fips' }) }, 'POLICY', /jwe/],
  ])('to write, case %#', async (options, code, message) => {
    const error = await failure(encrypt('x', { loom, ...options }));
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(error.message).not.toContain(identity.slice(16, 30));
  });

  it.each([
    [locked, { password: 'q' }, 'DECRYPTION_FAILED', /password does not open/],
    [locked, asMe, 'DECRYPTION_FAILED', /give the password/],
    [forMe, { password: 'p' }, 'DECRYPTION_FAILED', /give an identity/],
    [forMe, { identities: stranger }, 'DECRYPTION_FAILED', /not encrypted to any/],
    [forMe, { identities: mistyped }, 'INVALID_KEY', /mistyped/],
    [forMe, { identities: recipient }, 'INVALID_KEY', /is a public recipient/],
    [locked, { password: 'p', maxWorkFactor: 9 }, 'LIMIT', /factor of 10 .* ceiling is 9/],
    [edited(locked, ' 10\n', ' 21\n'), { password: 'p' }, 'LIMIT', /2 GiB.* ceiling is 20/],
    [edited(locked, '---', '-> other\n\n---'), { password: 'p' }, 'INVALID_INPUT', /both a password and recipients/],
    [edited(forMe, '---', '-> other\n\n---'), asMe, 'DECRYPTION_FAILED', /header .* altered/],
    [edited(forMe, '---', `${'-> other\n\n'.repeat(27_000)}---`), asMe, 'LIMIT', /256 KiB/],
    [edited(forMe, /\n/g, '\r\n'), asMe, 'INVALID_INPUT', /line ends/],
    [edited(forMe, 'v1', 'v2'), asMe, 'UNSUPPORTED', /version/],
  ])('to read, case %#', async (file, options, code, message) => {
    const error = await failure(decrypt(file, { loom, ...options }));
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(`${error.message} ${error.cause}`).not.toContain(identity.slice(16, 30));
  });
});
