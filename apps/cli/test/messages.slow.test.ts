import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import CryptoJS from 'crypto-js';
import { CompactEncrypt, compactDecrypt } from 'jose';
import sjcl from 'sjcl';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { BIN, cipherloom, folderWith } from './run.ts';

const DATA = Buffer.from(seededBytes(2_200_000));
const PASSWORD = ['--password-env', 'PASSWORD'];
const env = { PASSWORD: 'pässword' };
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

describeWith([tool('age', 'age', '--version')], 'the commands beside Go age', () => {
  const age = (cwd, args, input = DATA) => execFileSync('age', args, { cwd, input, maxBuffer: 1 << 24 });

  it('makes an identity, writes FILE.age and keeps FILE', () => {
    const cwd = folderWith({ data: DATA });
    const made = cipherloom(['keygen', '-o', 'identity'], { cwd });
    const recipient = execFileSync('age-keygen', ['-y', 'identity'], { cwd }).toString();
    expect(made.stderr).toBe(`Public key: ${recipient}`);
    expect(cipherloom(['keygen', '-y', 'identity'], { cwd }).stdout).toBe(recipient);
    expect(statSync(join(cwd, 'identity')).mode & 0o777).toBe(0o600);

    expect(cipherloom(['encrypt', 'data', '-r', recipient.trim()], { cwd })).toMatchObject({ status: 0, stdout: '' });
    expect(readdirSync(cwd)).toEqual(['data', 'data.age', 'identity']);
    expect(age(cwd, ['-d', '-i', 'identity', 'data.age'], Buffer.alloc(0)).equals(DATA)).toBe(true);
  });

  it('works in pipes and with armor, in both directions', () => {
    const cwd = folderWith();
    execFileSync('sh', ['-c', 'age-keygen -o a; age-keygen -o b; age-keygen -y a > team; age-keygen -y b >> team'], {
      cwd,
      stdio: 'ignore',
    });
    const armored = cipherloom(['encrypt', '-a', '-R', 'team'], { cwd, input: DATA }).bytes;
    expect(armored.toString()).toMatch(/^-----BEGIN AGE/);
    expect(age(cwd, ['-d', '-i', 'b'], armored).equals(DATA)).toBe(true);
    const input = age(cwd, ['-e', '-i', 'b']);
    expect(cipherloom(['decrypt', '-i', 'a', '-i', 'b'], { cwd, input }).bytes.equals(DATA)).toBe(true);
    expect(cipherloom(['decrypt'], { cwd, input: armored }).stderr).toMatch(/for recipients: name an identity file/);

    const cut = cipherloom(['decrypt', '-i', 'b', '-o', 'out'], { cwd, input: input.subarray(0, -1) });
    expect([cut.status, readdirSync(cwd)]).toEqual([1, ['a', 'b', 'team']]);
  });
});

describe('encrypt and decrypt', () => {
  it('replace a file in place, and only with the right password', () => {
    const cwd = folderWith({ data: DATA, password: utf16('pässword\r\n') });
    const inPlace = ['data', '-o', 'data', '--force'];
    const content = () => readFileSync(join(cwd, 'data'));
    cipherloom(['encrypt', ...inPlace, ...PASSWORD, '--work-factor', '15'], { cwd, env });
    const ciphertext = content();
    expect(ciphertext.toString('latin1', 0, 70)).toMatch(/^age-encryption.org\/v1\n-> scrypt \S+ 15\n/);
    expect(cipherloom(['decrypt', ...inPlace, ...PASSWORD], { cwd, env: { PASSWORD: 'other' } }).status).toBe(1);
    const limited = cipherloom(['decrypt', 'data', ...PASSWORD, '--max-work-factor', '14'], { cwd, env });
    expect(limited.stderr).toMatch(/raise --max-work-factor/);
    expect(content().equals(ciphertext)).toBe(true);
    cipherloom(['decrypt', ...inPlace, '--password-file', 'password'], { cwd });
    expect([content().equals(DATA), readdirSync(cwd)]).toEqual([true, ['data', 'password']]);
  });

  it('let the shell redirect to FILE.age', () => {
    const cwd = folderWith({ note: 'text' });
    cipherloom(['keygen', '-o', 'identity'], { cwd });
    const script = '"$@" keygen -y identity | "$@" encrypt note -R - > note.age';
    execFileSync('sh', ['-c', script, '-', process.execPath, BIN], { cwd });
    expect(cipherloom(['decrypt', 'note.age', '-i', 'identity'], { cwd }).stdout).toBe('text');
  });

  it('exchange JWE tokens with jose', async () => {
    const cwd = folderWith();
    cipherloom(['keygen', '--type', 'jwe', '--kid', 'one', '-o', 'ring'], { cwd });
    const key = Buffer.from(JSON.parse(readFileSync(join(cwd, 'ring'), 'utf8')).keys[0].k, 'base64url');
    const token = cipherloom(['encrypt', '--key-file', 'ring', '--context', 'users.email'], {
      cwd,
      input: 'a@b',
    }).stdout;
    const { plaintext, protectedHeader } = await compactDecrypt(token, key);
    expect([hex(plaintext), protectedHeader.kid]).toEqual([hex(utf8('a@b')), 'one']);
    const open = (...flags) => cipherloom(['decrypt', ...flags], { cwd, input: `${token}\n` });
    expect(open('--key-file', 'ring', '--context', 'users.email').stdout).toBe('a@b');
    expect(open('--key-file', 'ring').stderr).toMatch(/has the context "users.email"/);
    expect(open().stderr).toMatch(/JWE token: give its key/);

    const input = await new CompactEncrypt(utf8('theirs'))
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .encrypt(key);
    expect(cipherloom(['decrypt', '--key-env', 'KEY'], { input, env: { KEY: hex(key) } }).stdout).toBe('theirs');
  });

  it('take a recipe as text, as a file or as flags, which win', () => {
    const input = CryptoJS.TripleDES.encrypt('old text', env.PASSWORD).toString();
    const recipe = { format: 'openssl', cipher: 'des3', digest: 'md5' };
    const cwd = folderWith({ recipe: utf16(JSON.stringify({ ...recipe, digest: 'sha1' })) });
    for (const flags of [
      ['--recipe', JSON.stringify(recipe)],
      ['--recipe', 'recipe', '--digest', 'md5'],
      ['--format', 'cryptojs', '--cipher', 'des3'],
    ]) {
      expect(cipherloom(['decrypt', ...flags, ...PASSWORD], { cwd, env, input }).stdout).toBe('old text');
    }
  });

  it('write an old format only under the legacy policy', () => {
    const args = ['encrypt', '--format', 'cryptojs', ...PASSWORD];
    expect(cipherloom(args, { env, input: 'text' })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/--policy legacy/),
    });
    const { stdout } = cipherloom([...args, '--policy', 'legacy'], { env, input: 'text' });
    expect(CryptoJS.AES.decrypt(stdout, env.PASSWORD).toString(CryptoJS.enc.Utf8)).toBe('text');
  });

  it("hold a file's iteration count to the ceiling", () => {
    const input = sjcl.encrypt(env.PASSWORD, 'text', { iter: 2000 });
    expect(cipherloom(['decrypt', ...PASSWORD], { env, input }).stdout).toBe('text');
    const { stderr } = cipherloom(['decrypt', ...PASSWORD, '--max-iterations', '1999'], { env, input });
    expect(stderr).toMatch(/ceiling is 1999.*raise --max-iterations/);
  });

  it.each([
    [['decrypt', 'my file'], 1, /\nRun: cipherloom identify 'my file'\n$/],
    [['decrypt', 'my file', '--cipher', 'bf'], 2, /--cipher needs --format/],
    [['decrypt', 'my file', '--recipe', '{format:openssl}'], 2, /not valid JSON\nQuote it/],
    [['decrypt', 'my file', '-i', 'AGE-SECRET-KEY-1QQQ'], 1, /^(?!.*QQQ).*not the identity itself/s],
    [['encrypt', 'my file', '--password-env', 'hunter2'], 2, /^(?!.*hunter2).*is not set/],
    [['encrypt', 'my file', '--password-env', 'EMPTY'], 1, /password is empty/],
    [['encrypt', '--password-file', '-'], 2, /Standard input can supply only one/],
    [['encrypt', 'my file', '--context', 'a'], 2, /JWE needs --key-file/],
    [['keygen', '-o', 'my file'], 1, /already exists\nAdd --force/],
  ])('refuse %j', (args, status, message) => {
    const cwd = folderWith({ 'my file': DATA.subarray(0, 64) });
    expect(cipherloom(args, { cwd, env: { EMPTY: '' } })).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
    expect(readdirSync(cwd)).toEqual(['my file']);
  });
});
