import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { appendFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { encrypt, generateAgeKey, generateJweKey } from 'cipherloom';
import CryptoJS from 'crypto-js';
import { expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { BIN, CLEAN_ENV, cipherloom, folderWith } from './run.ts';

const TEXT = 'The quarterly figures are in the second drawer, under the old invoices.\n'.repeat(4);
const KEY = seededBytes(16);
const inEcb = (data) => createCipheriv('aes-128-ecb', KEY, null).update(data);

describeWith([tool('bash', 'bash', '--version')], 'identify', () => {
  it('prints a command that opens the file when pasted', () => {
    const name = `it's $(an) "old" file`;
    const cwd = folderWith({ [name]: CryptoJS.TripleDES.encrypt(TEXT, 'secret').toString(), 'my pw': 'secret\n' });
    const { status, stdout } = cipherloom(['identify', name, '--password-file', 'my pw'], { cwd });
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^1\. \S+: high confidence .*\n {3}The result looks like text/),
    ]);
    const script = `cipherloom() { "$NODE" "$BIN" "$@"; }\n${/cipherloom decrypt.*/.exec(stdout)[0]}`;
    const env = { ...CLEAN_ENV, NODE: process.execPath, BIN };
    expect(execFileSync('bash', ['-c', script], { cwd, env }).toString()).toBe(TEXT);
  });
});

it('identify reads only the ends of a large file', () => {
  const text = Buffer.from(TEXT.repeat(1024));
  const cwd = folderWith({ large: inEcb(text) });
  // A hole takes no disk, but a terabyte of it could not be read within the test's time.
  truncateSync(join(cwd, 'large'), 2 ** 40);
  appendFileSync(join(cwd, 'large'), inEcb(Buffer.concat([text, Buffer.alloc(16, 16)])));
  const { stdout } = cipherloom(['identify', 'large', '--key-env', 'KEY', '--json'], { cwd, env: { KEY: hex(KEY) } });
  expect(JSON.parse(stdout)[0]).toMatchObject({
    reasons: expect.arrayContaining([expect.stringContaining('pkcs7 padding of 16 bytes')]),
    command: expect.stringMatching(/^cipherloom decrypt large --recipe .* --key-env KEY$/),
  });
});

it('identify says what the bytes show when it has no secret, or a wrong one', () => {
  const input = inEcb(Buffer.alloc(160));
  expect(cipherloom(['identify'], { input })).toMatchObject({ status: 0, stdout: expect.stringContaining('ECB') });
  expect(
    cipherloom(['identify', '--key-env', 'KEY'], { input, env: { KEY: `hex:${hex(seededBytes(16, 2))}` } }),
  ).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^error: No settings open the input with this key\n.*ECB/s),
  });
});

it('identify tries a JWK on a token', async () => {
  const [key, other] = [await generateJweKey('k'), await generateJweKey('k')];
  const input = await encrypt('value', { format: 'jwe', key, context: 'c' });
  const confidenceWith = (jwk) => {
    const { status, stdout } = cipherloom(['identify', '--key-env', 'K', '--json'], {
      input,
      env: { K: JSON.stringify(jwk) },
    });
    return [status, JSON.parse(stdout)[0].confidence];
  };
  expect([confidenceWith(key), confidenceWith(other)]).toEqual([
    [0, 1],
    [1, 0],
  ]);
});

it('identify shows where the key or identity goes in the command', async () => {
  const token = await encrypt('value', { format: 'jwe', key: await generateJweKey() });
  const file = await encrypt('text', { recipients: (await generateAgeKey()).recipient, armor: true });
  expect(cipherloom(['identify'], { input: token }).stdout).toMatch(/ --key-file KEY_FILE\n$/);
  expect(cipherloom(['identify'], { input: file }).stdout).toMatch(/ -i IDENTITY_FILE\n$/);
});

describeWith([tool('bash', 'bash', '--version')], 'the command that identify prints', () => {
  const TEXT_KEY = '0123456789abcdef0123456789abcdef';
  const inCbc = (text, iv, key = TEXT_KEY) => {
    const cipher = createCipheriv(`aes-${8 * key.length}-cbc`, key, iv);
    return Buffer.concat([cipher.update(text), cipher.final()]).toString('base64');
  };

  /** Identifies the file `data`, runs the best answer's command and then `after`, and returns what they printed. */
  function follow(data, secret, flags, after = '') {
    const cwd = folderWith({ data, NEW_KEY_FILE: hex(seededBytes(32)) });
    const { stdout } = cipherloom(['identify', 'data', '--json', ...flags.split(' ')], {
      cwd,
      env: { SECRET: secret },
    });
    const [{ command, confidence }] = JSON.parse(stdout);
    expect(confidence).toBeGreaterThanOrEqual(0.9);
    const script = `set -e; cipherloom() { "$NODE" "$BIN" "$@"; }\n${command}\n${after}`;
    const env = { ...CLEAN_ENV, NODE: process.execPath, BIN, SECRET: secret };
    return execFileSync('bash', ['-c', script], { cwd, env, stdio: 'pipe' }).toString();
  }

  const followColumn = (rows, secret, flags) =>
    follow(
      `iv,v\n${rows.join('\n')}\n`,
      secret,
      `--column v ${flags}`,
      'cipherloom decrypt data.migrated --column v --key-file NEW_KEY_FILE',
    )
      .match(/(?<=,).*/g)
      .slice(1);

  it.each([TEXT_KEY, 'my sixteen bytes'])('works for the text key %s and a text IV', (key) => {
    const iv = '0000000000000000';
    expect(follow(inCbc(TEXT, iv, key), key, `--key-env SECRET --iv ${iv}`)).toBe(TEXT);
  });

  it("works for a framework's key as it is stored", async () => {
    const password = `base64:${Buffer.from(seededBytes(32, 5)).toString('base64')}`;
    expect(follow(await encrypt(TEXT, { format: 'laravel', password }), password, '--key-env SECRET')).toBe(TEXT);
  });

  it('migrates a column whose values are each too short to tell', () => {
    const names = 'Ann Bob Eve Joan Karl Lena Omar Pia Raj Sam Tom Uma Vera Will Yara Zoe'.split(' ');
    const rows = names.map((name, id) => `${id},${CryptoJS.RC4.encrypt(name, 'secret')}`);
    expect(followColumn(rows, 'secret', '--password-env SECRET')).toEqual(names);
  });

  it('migrates a column with an IV for each row', () => {
    const emails = ['ann.smith@example.com', 'bob@example.com', 'eve.miller@example.org'];
    const rows = emails.map((email, id) => `${hex(seededBytes(16, id))},${inCbc(email, seededBytes(16, id))}`);
    expect(followColumn(rows, TEXT_KEY, '--iv-column iv --key-env SECRET')).toEqual(emails);
  });
});
