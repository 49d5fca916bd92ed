// Inputs and surroundings under which a command must not report success.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encrypt, generateAgeKey, prepareJwe } from 'cipherloom';
import CryptoJS from 'crypto-js';
import { expect, it, vi } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { openInput } from '../src/io/input.ts';
import { prepareOutput } from '../src/io/output.ts';
import { BIN, CLEAN_ENV, cipherloom, folderWith } from './run.ts';

const { identity, recipient } = await generateAgeKey();

describeWith([tool('bash', 'bash', '--version')], 'a password that is not UTF-8', () => {
  const withLatin1 = (line, cwd) =>
    spawnSync('bash', ['-c', `PW=$'\\xef\\xe0\\xf0\\xee\\xeb\\xfc' "$0" "$1" ${line}`, process.execPath, BIN], {
      cwd,
      env: CLEAN_ENV,
      encoding: 'utf8',
    });

  it.each([
    'encrypt a --password-env PW',
    'encrypt a --format custom --cipher blowfish --mode ecb --policy legacy --key-env PW --key-encoding text -o b',
    'migrate a --format cryptojs --password-env HOME --new-password-env PW',
  ])('protects nothing new: %s', (line) => {
    const cwd = folderWith({ a: 'text' });
    expect(withLatin1(line, cwd)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/not UTF-8.*\n.*--password-file/),
    });
    expect(readdirSync(cwd)).toEqual(['a']);
  });

  it('still opens what was written with it', async () => {
    const cwd = folderWith({
      a: await encrypt('text', { password: '\ufffd'.repeat(6), workFactor: 4, policy: 'legacy' }),
    });
    expect(withLatin1('decrypt a --password-env PW', cwd)).toMatchObject({
      status: 0,
      stdout: 'text',
      stderr: expect.stringMatching(/^Warning: .*not UTF-8/),
    });
  });
});

it('encrypt fails on a file that is cut short while it is read', async () => {
  const cwd = folderWith({ a: Buffer.alloc(1 << 24) });
  const child = spawn(process.execPath, [BIN, 'encrypt', 'a', '-r', recipient, '-o', '-'], { cwd, env: CLEAN_ENV });
  // The full pipe holds the command until the file has changed.
  await once(child.stdout, 'readable');
  truncateSync(join(cwd, 'a'), 1000);
  child.stdout.resume();
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
  expect([status, errors.join('')]).toEqual([1, expect.stringMatching(/^error: a changed while it was being read/)]);
});

it('an input that changed after its last read is not replaced', async () => {
  const path = join(folderWith({ a: 'old' }), 'a');
  const { chunks } = await openInput(path);
  async function* changedAtTheEnd() {
    yield* chunks;
    writeFileSync(path, 'old and new');
  }
  const writing = prepareOutput(path, { force: true }).write(changedAtTheEnd());
  await expect(writing).rejects.toThrow(/changed while it was being read/);
  expect(readFileSync(path, 'utf8')).toBe('old and new');
});

it('decrypt names the plaintext that a killed run left', async () => {
  const leftover = '.out.cipherloom-0123456789ab.tmp';
  const cwd = folderWith({ a: await encrypt('text', { recipients: recipient }), identity, [leftover]: 'te' });
  const { status, stderr } = cipherloom('decrypt a -i identity -o out'.split(' '), { cwd });
  expect([status, stderr]).toEqual([0, expect.stringContaining(`${leftover}. It may hold plaintext`)]);
});

it.each([
  ['decrypt --password hunter2', '--password-env NAME'],
  ['migrate a --new-password=hunter2', '--new-password-env NAME'],
  ['encrypt --key hunter2', '--key-env NAME'],
])('%s points to %s', (line, flag) => {
  const { status, stderr } = cipherloom(line.split(' '));
  expect([status, stderr.includes(flag), stderr.includes('hunter2')]).toEqual([2, true, false]);
});

it('migrate takes several recipes, passwords and keys, and says which opened nothing', async () => {
  const key = seededBytes(32);
  const fernetKey = Buffer.from(seededBytes(32, 3)).toString('base64');
  const values = [
    CryptoJS.AES.encrypt('one', 'first').toString(),
    CryptoJS.AES.encrypt('two', 'second').toString(),
    Buffer.from(await encrypt('three', { format: 'fernet', password: fernetKey }))
      .toString()
      .trim(),
  ];
  const cwd = folderWith({ t: values.map((value, id) => `${id},${value}\n`).join(''), second: 'second' });
  const recipes = '--recipe {"format":"cryptojs"} --recipe {"format":"fernet"}';
  const secrets = '--password-env A --password-file second --password-env B --password-env C';
  const line = `migrate t --no-header --column 2 ${recipes} ${secrets} --new-key-env KEY --policy strict -o u`;
  const { stderr } = cipherloom(line.split(' '), { cwd, env: { A: 'first', B: 'idle', C: fernetKey, KEY: hex(key) } });
  expect(stderr).toBe('Warning: secret number 3 opened nothing.\nMigrated 3 values. Wrote u.\n');
  const tokens = await prepareJwe({ key });
  const table = readFileSync(join(cwd, 'u'), 'utf8').replace(
    /eyJ.*/g,
    (token) => `${Buffer.from(tokens.decrypt(token))}`,
  );
  expect(table).toBe('0,one\n1,two\n2,three\n');
});

it('a row of nothing but separators fits in a small heap', () => {
  const cwd = folderWith({ t: `id,v\n1,x${','.repeat(15 << 20)}\n` });
  const env = { KEY: hex(seededBytes(32)), NODE_OPTIONS: '--max-old-space-size=128' };
  expect(cipherloom('encrypt t --column v --key-env KEY -o u'.split(' '), { cwd, env }).stderr).toBe(
    'Encrypted 1 value.\n',
  );
});

it('migrate removes its unfinished table on Ctrl-C', async () => {
  const cwd = folderWith({ t: `v\n${`${CryptoJS.AES.encrypt('text', 'pw')}\n`.repeat(500_000)}` });
  const line = 'migrate t --column v --format cryptojs --password-env OLD --new-key-env KEY';
  const env = { ...CLEAN_ENV, OLD: 'pw', KEY: hex(seededBytes(32)) };
  const child = spawn(process.execPath, [BIN, ...line.split(' ')], { cwd, env });
  await vi.waitFor(() => expect(readdirSync(cwd)).toHaveLength(2), { timeout: 60_000 });
  child.kill('SIGINT');
  expect([await once(child, 'exit'), readdirSync(cwd)]).toEqual([[null, 'SIGINT'], ['t']]);
});
