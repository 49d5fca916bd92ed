import { pbkdf2Sync } from 'node:crypto';
import { generateJweKey, prepareJwe } from 'cipherloom';
import { prepareMigration } from 'cipherloom/migrate';
import CryptoJS from 'crypto-js';
import { compactDecrypt } from 'jose';
import { expect, it } from 'vitest';
import { codeOf, hex, seededBytes } from '../../../test/support/bytes.ts';
import { encryptedWith, key, openssl, opensslValue } from './support.ts';

const textOf = ({ plaintext }) => plaintext && Buffer.from(plaintext).toString();
const outcome = async (reading) => {
  const result = await reading;
  return textOf(result) ?? result.status;
};

it('reads a value of any age, and gives a token for all but the current', async () => {
  const [older, newer] = [await generateJweKey('older'), await generateJweKey('newer')];
  const migration = prepareMigration({
    from: [
      { format: 'cryptojs', password: 'one' },
      { format: 'cryptojs', password: 'two' },
      { format: 'jwe', key },
    ],
    to: { keys: { keys: [newer, older] }, context: 'c' },
  });
  const viaCryptoJs = CryptoJS.AES.encrypt('ann', 'two').toString();
  for (const stored of [
    viaCryptoJs,
    Buffer.from(viaCryptoJs, 'base64'),
    `\\x${Buffer.from(viaCryptoJs, 'base64').toString('hex')}`,
    (await prepareJwe({ key })).encrypt('ann'),
    (await prepareJwe({ key: older, context: 'c' })).encrypt('ann'),
  ]) {
    const result = await migration.read(stored);
    expect([result.status, textOf(result)]).toEqual(['old', 'ann']);
    expect(textOf(await compactDecrypt(result.token, newer))).toBe('ann');
    expect((await migration.read(Buffer.from(result.token))).status).toBe('current');
  }
  expect(await migration.read(migration.encrypt('bob'))).toMatchObject({ status: 'current' });
  for (const blank of [null, undefined, '', new Uint8Array()])
    expect(await migration.read(blank)).toEqual({ status: 'empty' });
  for (const bad of ['ann@example.com', CryptoJS.AES.encrypt('ann', 'three').toString(), 'eyJhbGciOiJkaXIifQ.x']) {
    expect(await migration.read(bad)).toEqual({ status: 'failed', reason: expect.not.stringContaining('ann') });
  }
});

it('gives no plaintext for a value with too little evidence, unless the password is trusted', async () => {
  const from = openssl('right');
  const [wary, trusting] = [from, { ...from, trustPassword: true }].map((each) =>
    prepareMigration({ from: each, to: { key } }),
  );
  expect(await wary.read(opensslValue('Eve', 'right', 1))).toEqual({ status: 'uncertain', reason: expect.any(String) });
  expect(await outcome(trusting.read(opensslValue('Eve', 'right', 1)))).toBe('Eve');
  expect(await outcome(wary.read(opensslValue('078-05-1120', 'right', 1)))).toBe('078-05-1120');
});

it('never takes noise for a value', async () => {
  const migration = prepareMigration({ from: openssl('wrong'), to: { key } });
  const statuses = new Set();
  for (let seed = 0; seed < 1500; seed++) {
    statuses.add((await migration.read(opensslValue('abcdefgh'.slice(seed % 8), 'right', seed))).status);
  }
  expect([...statuses].sort()).toEqual(['failed', 'uncertain']);
});

it.each([
  ['hex', hex],
  ['base64', (bytes) => Buffer.from(bytes).toString('base64')],
  ['text', (bytes) => Buffer.from(bytes).toString()],
  ['bytea', (bytes) => `\\x${hex(bytes)}`],
  ['bytes', (bytes) => bytes],
])("takes a row's IV and salt as %s", async (_, spell) => {
  const recipe = { format: 'custom', cipher: 'aes-128-cbc', kdf: 'pbkdf2', iterations: 10, password: 'pw' };
  const migration = prepareMigration({ from: { ...recipe, perRow: ['iv', 'salt'] }, to: { key } });
  for (const seed of [1, 2, 3]) {
    // Text that is also valid hex and base64.
    const [iv, salt] = [seed, seed + 10].map((each) => Buffer.from(hex(seededBytes(8, each))));
    const value = encryptedWith('aes-128-cbc', pbkdf2Sync('pw', salt, 10, 16, 'sha256'), iv, '4012888888881881');
    expect(await outcome(migration.read(value.toString('base64'), { iv: spell(iv), salt: spell(salt) }))).toBe(
      '4012888888881881',
    );
    expect(await migration.read(value, { iv: spell(iv) })).toEqual({ status: 'failed', reason: 'The row has no salt' });
  }
});

it('keeps no PKCS#7 padding of any length as data, and lets a recipe that removes it win', async () => {
  const zero = { format: 'mcrypt', cipher: 'rijndael-128', mode: 'ecb', key };
  const [alone, both] = [[zero], [zero, { ...zero, padding: 'pkcs7' }]].map((from) =>
    prepareMigration({ from, to: { key } }),
  );
  for (let length = 16; length < 32; length++) {
    const value = encryptedWith('aes-256-ecb', key, null, 'x'.repeat(length));
    expect(await alone.read(value)).toEqual({ status: 'failed', reason: expect.stringContaining("padding: 'pkcs7'") });
    expect(await outcome(both.read(value))).toBe('x'.repeat(length));
  }
});

it('does not choose between two IVs that both give convincing text', async () => {
  const ivs = [Buffer.alloc(16, 0), Buffer.alloc(16, 1)];
  const from = ivs.map((iv) => ({ format: 'custom', cipher: 'aes-256-cbc', iv, key }));
  const value = encryptedWith('aes-256-cbc', key, ivs[0], '4012888888881881');
  expect(await outcome(prepareMigration({ from, to: { key } }).read(value))).toBe('uncertain');
});

it.each([
  { to: { key }, form: [] },
  { from: [] },
  { from: ['cryptojs'], to: { key } },
  { from: { format: 'cryptojs' }, to: { key } },
  { from: { ...openssl('pw'), perRow: ['tag'] }, to: { key } },
  { from: { format: 'custom', cipher: 'aes-256-cbc', key, iv: '00'.repeat(16), perRow: ['iv'] }, to: { key } },
])('refuses a wrong setup at once: %#', (options) => {
  expect(codeOf(() => prepareMigration(options))).toBe('INVALID_CONFIG');
});
