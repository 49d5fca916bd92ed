import { createLoom } from 'cipherloom';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { generateAgeKey, identify, parseRecipe } from '../src/index.ts';
import { bestFor, HIGH, PLAINTEXTS, PROSE, password, seal } from './identify-support.ts';
import { failure, knownCases, loom, textOf } from './support.ts';

const { prose } = PLAINTEXTS;
const iv = hex(seededBytes(16, 5));
const key = seededBytes(32, 6);

describe('with the right secret', () => {
  it.each(knownCases.filter((_, index) => index % 4 === 0))('opens $title', async ({ file, plaintext, options }) => {
    const best = await bestFor(file, plaintext, { password: options.password, iv: options.iv, salt: options.salt });
    expect(best.exact).toBe(true);
    expect(best.confidence).toBeGreaterThanOrEqual(HIGH);
    expect(parseRecipe(best.recipe)).toEqual(best.recipe);
    expect(JSON.stringify(best)).not.toContain(options.password);
  });

  it.each(Object.entries(PLAINTEXTS))('knows %s with no padding to help', async (_, plaintext) => {
    const best = await bestFor(await seal(plaintext, { format: 'openssl', cipher: 'rc4' }), plaintext);
    expect(best.exact).toBe(true);
    expect(best.confidence).toBeGreaterThanOrEqual(HIGH);
  });

  it.each([
    [{ format: 'openssl', cipher: 'camellia-256-ofb', iv }, { iv }],
    [{ format: 'dotnet', mode: 'GCM', padding: 'none', ivFirst: true }, {}],
    [{ format: 'mcrypt', cipher: 'serpent', mode: 'ecb' }, {}],
    [{ format: 'jwe', context: 'users.email' }, {}],
    [{ format: 'sjcl' }, {}],
  ])('takes a raw key for %j', async (recipe, known) => {
    const best = await bestFor(await seal(prose, recipe, { key }), prose, { key, ...known });
    expect(best).toMatchObject({ exact: true, confidence: expect.closeTo(1, 1) });
    expect(JSON.stringify(best)).not.toContain(hex(key));
  });

  it.each([
    ['aes-128-cbc', 16],
    ['aes-192-ctr', 24],
    ['camellia-128-cbc', 16],
    ['des-ede-cbc', 16],
  ])('gives a recipe that takes a shorter raw key: %s', async (cipher, size) => {
    const known = { key: key.subarray(0, size), iv: hex(seededBytes(cipher.startsWith('des') ? 8 : 16, 9)) };
    const message = await seal(prose, { format: 'openssl', cipher, iv: known.iv }, { key: known.key });
    expect(await bestFor(message, prose, known)).toMatchObject({ exact: true, confidence: expect.closeTo(1, 1) });
  });

  it.each([
    { format: 'jasypt', iterations: 100_000 },
    { format: 'jasypt', algorithm: 'PBEWithMD5AndTripleDES', iterations: 100_000 },
    { format: 'dotnet', kdf: 'password-derive-bytes', iterations: 5000, salt: hex(utf8('Ivan Medvedev')) },
    { format: 'openssl', digest: 'sha512', kdf: 'pbkdf2', iterations: 20_000, saltLength: 16 },
    { format: 'openssl', cipher: 'camellia-256-cfb', kdf: 'pbkdf2', iterations: 1000, salted: false },
  ])('guesses the count of a rare recipe: %j', async (recipe) => {
    expect((await bestFor(await seal(prose, recipe), prose)).exact).toBe(true);
  });

  it('tries the stored IVs after a derived one has shown the key', async () => {
    const recipe = { format: 'dotnet', kdf: 'password-derive-bytes', saltLength: 16, ivFirst: true };
    expect((await bestFor(await seal(prose, recipe), prose, { iterations: 100 })).exact).toBe(true);
  });

  it('does not take an unusual start for a garbled block', async () => {
    const text = Buffer.from('明日の会議は午前十時から第二会議室で行います。資料を準備してください。', 'utf16le');
    expect((await bestFor(await seal(text, { format: 'openssl' }), text)).confidence).toBeGreaterThanOrEqual(HIGH);
  });

  it('goes by the tag where the plaintext is noise', async () => {
    const noise = seededBytes(40);
    const best = await bestFor(await seal(noise, { format: 'node-legacy', cipher: 'aes-256-gcm' }), noise);
    expect(best).toMatchObject({ exact: true, said: expect.stringContaining('tag is valid') });
  });

  it('tries an unusual count when told, and keeps to the ceiling', async () => {
    const file = await seal(prose, { format: 'openssl', iterations: 1234 });
    expect((await bestFor(file, prose, { iterations: 1234 })).exact).toBe(true);
    const usual = await seal(prose, { format: 'openssl', kdf: 'pbkdf2' });
    expect(await identify(usual, { password, maxIterations: 1, loom })).toEqual([]);
    const limit = failure('LIMIT', 'maxIterations');
    await expect(identify(file, { password, iterations: 5_000_001, loom })).rejects.toMatchObject(limit);
    const json = textOf(await seal(prose, { format: 'sjcl', iterations: 101 })).replace(':101,', ':2000000000,');
    await expect(identify(json, { password, loom })).rejects.toMatchObject(limit);
  });
});

describe('confidence', () => {
  it('is not split among recipes that are the same', async () => {
    const results = await identify(await seal(prose, { format: 'cryptojs' }), { password, loom });
    expect(results).toHaveLength(1);
    expect(results[0].confidence).toBeGreaterThan(0.99);
    expect(results[0].reasons.join(' ')).toMatch(/also open as .*cryptojs/);
  });

  it('says that CFB, OFB and CTR agree on one block', async () => {
    const text = utf8('meet at the gate');
    const best = await bestFor(await seal(text, { format: 'openssl', cipher: 'aes-256-ofb' }), text);
    expect(best).toMatchObject({ exact: true, said: expect.stringMatching(/CTR, CFB and OFB give the same/) });
  });

  it('is not high where only a magic number in the first block tells those modes apart', async () => {
    const file = await seal(Buffer.concat([utf8('Rar!\x1a\x07'), seededBytes(500)]), {
      format: 'openssl',
      cipher: 'aes-256-ofb',
    });
    const results = await identify(file, { password, maxIterations: 1, loom });
    expect(results.map(({ recipe }) => recipe.cipher)).toContain('aes-256-ofb');
    expect(results[0].confidence).toBeLessThan(HIGH);
  });

  it.each([
    ['missing', undefined],
    ['wrong', hex(seededBytes(16, 9))],
  ])('is not high when the IV is %s, and says why', async (_, given) => {
    const file = await seal(prose, { format: 'dotnet', kdf: 'sha256', iv });
    const results = await identify(file, { password, iv: given, maxIterations: 1, loom });
    expect(results[0].recipe).toMatchObject({ kdf: 'sha256', mode: 'CBC' });
    expect(results[0].confidence).toBeLessThan(HIGH);
    expect(results[0].reasons.join(' ')).toMatch(/IV was kept elsewhere|but not the IV/);
  });

  it('is not high when an IV of text leaves the first block printable', async () => {
    const recipe = { format: 'mcrypt', cipher: 'des', mode: 'cbc', iv: hex(utf8('12345678')) };
    const [best] = await identify(await seal(prose, recipe), { password, maxIterations: 1, loom });
    expect(best.confidence).toBeLessThan(HIGH);
  });

  it.each(['aes-256-cbc', 'aes-256-ctr'])('is not high when a MAC follows %s', async (cipher) => {
    const file = Buffer.concat([await seal(prose, { format: 'openssl', cipher }), seededBytes(32, 77)]);
    const [best] = await identify(file, { password, loom });
    expect(best.confidence).toBeLessThan(0.5);
    expect(best.reasons[0]).toContain('a MAC follows');
  });

  it('is not high for a few bytes', async () => {
    const file = await seal('abc', { format: 'openssl', cipher: 'aes-256-ctr' });
    const results = await identify(file, { password, maxIterations: 1, loom });
    expect(results.filter(({ confidence }) => confidence >= 0.5)).toEqual([]);
  });

  const repeats = () => seal(`${'x'.repeat(600)}.`, { format: 'openssl', cipher: 'aes-256-ecb', salted: false });
  const known = knownCases.filter((_, index) => index % 8 === 0).map((each) => () => each.file);
  const files = [...known, repeats, () => new Uint8Array(480)];

  it.each([...files.entries()])('is never high for a wrong password: %i', async (seed, makeFile) => {
    const options = { password: hex(seededBytes(8, seed)), maxIterations: 1, loom };
    for (const { confidence } of await identify(await makeFile(), options)) expect(confidence).toBeLessThan(0.5);
  });
});

describe('messages that describe themselves', () => {
  it.each([{ format: 'age', workFactor: 2 }, { format: 'age', workFactor: 2, armor: true }, { format: 'gibberish' }])(
    'checks the password of %j',
    async (recipe) => {
      const file = await seal(prose, recipe);
      const answers = await Promise.all(
        [{ password }, { password: 'wrong' }, {}].map((secret) => identify(file, { ...secret, loom })),
      );
      const expected = [1, 0, 1].map((confidence) => [{ recipe: { format: recipe.format }, confidence }]);
      expect(answers).toMatchObject(expected);
    },
  );

  it('says when age needs an identity', async () => {
    const file = await seal(prose, { recipients: (await generateAgeKey()).recipient }, {});
    const [{ confidence, reasons }] = await identify(file, { password, loom });
    expect([confidence, reasons[0]]).toEqual([0, expect.stringContaining('identity')]);
  });
});

describe('without a secret', () => {
  const shown = async (file) => (await identify(file, { loom }))[0].reasons.join(' ');

  it('shows encoding, header and block size', async () => {
    const said = await shown(await seal('x'.repeat(20), { format: 'openssl', cipher: 'bf-cbc', encoding: 'base64' }));
    expect(said).toMatch(/is base64.*40 bytes.*"Salted__".*block size of 8 bytes.*No block repeats/);
    expect(await shown(await seal(PROSE, { format: 'node-legacy', cipher: 'aes-128-ctr' }))).toMatch(/no block size/);
  });

  it('does not take a leading IV of text for plaintext', async () => {
    expect(await shown(Buffer.concat([utf8('1234567890123456'), seededBytes(32)]))).toContain('no header');
  });

  it.each([
    ['des', 8],
    ['rijndael-128', 16],
    ['rijndael-192', 24],
    ['rijndael-256', 32],
  ])('sees ECB in %s', async (cipher, size) => {
    const file = await seal('0'.repeat(192), { format: 'mcrypt', cipher, mode: 'ecb' });
    expect(await shown(file)).toContain(`Blocks of ${size} bytes repeat ${192 / size - 1} times, which betrays ECB`);
  });

  it.each([
    [Buffer.from(prose).toString('base64'), 'does not look encrypted: it looks like text'],
    [PLAINTEXTS.gzip, 'it looks like a gzip file'],
    [PROSE, 'it looks like text'],
    ['-----BEGIN PGP MESSAGE-----\n\njA0ECQMC', 'OpenPGP'],
    ['', 'empty'],
  ])('names what is no ciphertext of ours (%#)', async (input, cause) => {
    await expect(identify(input, { loom })).rejects.toMatchObject(failure('INVALID_INPUT', cause));
  });
});

describe('options', () => {
  it.each([
    [{ password: ['a', 'b'] }, 'password must be text'],
    [{ password, key }, 'not both'],
    [{ password, format: 'openssl' }, 'Unknown key "format"'],
    [{ password, iv: 'hex:xyz' }, 'iv must be hex'],
  ])('refuses %j', async (options, cause) => {
    await expect(identify('00', { ...options, loom })).rejects.toMatchObject(failure('INVALID_CONFIG', cause));
  });

  it('says so when the policy allows no trial', async () => {
    const options = { password, loom: createLoom({ policy: 'fips' }) };
    await expect(identify(await seal(prose, { format: 'cryptojs' }), options)).rejects.toMatchObject(failure('POLICY'));
  });
});
