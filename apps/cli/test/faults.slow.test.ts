// Small tables that are easy to misread, each through the command as a user would run it.

import { createCipheriv } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { prepareJwe } from 'cipherloom';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { cipherloom, folderWith } from './run.ts';

const DATA = fileURLToPath(new URL('data/faults', import.meta.url));
const FILES = Object.fromEntries(readdirSync(DATA).map((name) => [name, readFileSync(join(DATA, name))]));
const key = seededBytes(32);
const tokens = await prepareJwe({ key });
const env = {
  OLD: 'the old password',
  SECOND: 'the second password',
  TEXT: '0123456789abcdef'.repeat(2),
  KEY: hex(key),
};
const TEXT_KEY = '--key-env TEXT --key-encoding text';
const CBC = `--format custom --cipher aes-256-cbc ${TEXT_KEY}`;

/** `table` is the new file as Latin-1, with each token opened between < and >. */
function run(line, cwd = folderWith(FILES)) {
  const [command] = line.split(' ');
  const keyFlag = command === 'migrate' ? '--new-key-env' : '--key-env';
  const { status, stderr } = cipherloom([...line.split(' '), keyFlag, 'KEY', '-o', 'out'], { cwd, env });
  const bytes = existsSync(join(cwd, 'out')) ? readFileSync(join(cwd, 'out')) : undefined;
  const table = bytes?.toString('latin1').replace(/eyJ[\w.-]+/g, (token) => `<${Buffer.from(tokens.decrypt(token))}>`);
  return { status, stderr, bytes, table, values: table?.match(/(?<=<)[^>]*(?=>)/g) };
}

const withNumbersMarked = (name) => FILES[name].toString('latin1').replace(/\d{3}-\d\d-\d{4}/g, '<$&>');

describe("PostgreSQL's COPY text", () => {
  it.each(['', ' --table postgres'])('has each value encrypted in spite of stray quotes:%s', (flag) => {
    expect(run(`encrypt pg-quotes.tsv --column ssn${flag}`)).toMatchObject({
      status: 0,
      table: withNumbersMarked('pg-quotes.tsv'),
    });
  });

  it('comes back as the same bytes, and its tokens hold the real values', () => {
    const { bytes, values } = run('encrypt pg-roundtrip.tsv --column v --table postgres');
    expect(values).toEqual(['say "hi"', 'a\\b', 'l1\nl2']);
    expect(run('decrypt t --column v --table postgres', folderWith({ t: bytes })).bytes).toEqual(
      FILES['pg-roundtrip.tsv'],
    );
    expect(run('decrypt t --column v', folderWith({ t: bytes })).stderr).toMatch(/^Warning: .*--table postgres/);
  });

  it('is refused with the flag named where it could as well be CSV', () => {
    expect(run('encrypt pg-roundtrip.tsv --column v')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: Line 3 .*\n.*--table postgres/),
      bytes: undefined,
    });
  });

  it('is migrated from bytea and from wrapped base64', () => {
    const value = '<a long secret value that goes past one line of base64 text ok>';
    expect(run('migrate pg-bytea.tsv --column b --column t --format cryptojs --password-env OLD')).toMatchObject({
      status: 0,
      table: `id\tb\tt\tnote\n1\t${value}\t${value}\tx\n2\t\\N\t\\N\ty\n`,
    });
  });
});

describe.each(['sjis-pipe.csv', 'sjis.jsonl'])('%s', (name) => {
  it('keeps its names whole', () => {
    expect(run(`encrypt ${name} --column ssn --charset shift_jis`)).toMatchObject({
      status: 0,
      table: withNumbersMarked(name),
    });
  });

  it('is refused without its code page', () => {
    expect(run(`encrypt ${name} --column ssn`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--charset'),
      bytes: undefined,
    });
  });
});

describe('JSON Lines', () => {
  it('gets a warning for a row that has the key elsewhere', () => {
    expect(run('encrypt part.jsonl --column ssn').stderr).toMatch(
      /^Warning: "ssn" is missing .* line 2\.\nLine 2 has "user.ssn"/,
    );
  });

  it('takes a dotted path', () => {
    expect(run('migrate nested.jsonl --column user.ssn --format cryptojs --password-env OLD')).toMatchObject({
      status: 0,
      table: '{"id":1,"user":{"ssn":"<123-45-6789>"}}\n',
    });
  });
});

describe('two passwords in a stream mode', () => {
  const line = 'migrate mixpw.csv --column ct --format openssl --digest md5 --cipher aes-256-ctr';
  const shortRows = /^line 3, ct: .*\nline 4, ct: /;

  it('leave the short rows named, under the first password alone', () => {
    expect(run(`${line} --password-env OLD`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(shortRows),
      bytes: undefined,
    });
    const { status, stderr, values, bytes } = run(`${line} --password-env OLD --skip-failed`);
    expect([status, stderr, values.length]).toEqual([1, expect.stringMatching(shortRows), 1]);
    const cwd = folderWith();
    writeFileSync(join(cwd, 'mixpw.csv'), bytes);
    expect(run(`${line} --password-env SECOND --trust-password`, cwd).values.slice(1)).toEqual(['Eve', 'Bob']);
  });

  it('are not guessed between where both give text', () => {
    const { status, stderr, values } = run(`${line} --password-env OLD --password-env SECOND --skip-failed`);
    expect([status, stderr, values.length]).toEqual([1, expect.stringMatching(shortRows), 1]);
  });
});

it('PKCS#7 under a recipe with zero padding is refused', () => {
  const line = `migrate cards.csv --column ct --recipe {"format":"mcrypt","cipher":"rijndael-128","mode":"cbc","ivFirst":true} ${TEXT_KEY}`;
  for (const flags of ['', ' --trust-password']) {
    expect(run(line + flags)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--padding pkcs7'),
      bytes: undefined,
    });
  }
  expect(run(`${line} --padding pkcs7`).values).toEqual(Array(3).fill(expect.stringMatching(/^[\d -]{19}$/)));
});

it('PKCS#7 that decrypt keeps as data gets a warning', () => {
  const [key, iv] = [Buffer.alloc(32, 7), Buffer.alloc(16, 9)];
  const cipher = createCipheriv('aes-256-cbc', key, iv);
  const input = Buffer.concat([iv, cipher.update('thirteen long'), cipher.final()]);
  const recipe = '{"format":"mcrypt","cipher":"rijndael-128","mode":"cbc","ivFirst":true}';
  const decrypt = (...flags) =>
    cipherloom(['decrypt', '--recipe', recipe, '--key-env', 'K', ...flags], { input, env: { K: key.toString('hex') } });
  expect(decrypt()).toMatchObject({
    status: 0,
    stdout: 'thirteen long\x03\x03\x03',
    stderr: expect.stringMatching(/^Warning: .*--padding pkcs7/),
  });
  expect(decrypt('--padding', 'pkcs7')).toMatchObject({ status: 0, stdout: 'thirteen long', stderr: '' });
});

describe('an IV for each row', () => {
  it('is taken from its column', () => {
    expect(run(`migrate ivid.csv --column ct --iv-column iv ${CBC}`).values).toContain('4012888888881881');
  });

  it("is not replaced by the first row's", () => {
    expect(run(`migrate ivid.csv --column ct --iv 30303030303030303030303031303031 ${CBC}`)).toMatchObject({
      stderr: expect.stringMatching(/Warning: the column "iv" .*--iv-column/),
      bytes: undefined,
    });
  });

  it.each([
    `ivcol.csv --iv-column iv ${CBC}`,
    `ivcolon.csv --layout hex(iv):hex(ciphertext) ${CBC}`,
    `gcm.csv --layout iv+ciphertext+tag ${CBC.replace('cbc', 'gcm')}`,
  ])('opens in %s', (line) => {
    const { status, values } = run(`migrate ${line} --column ct`);
    expect([status, values.length, values[0]]).toEqual([0, 4, 'ann.smith@example.com']);
  });
});
