import { execFileSync, spawn } from 'node:child_process';
import { createCipheriv, createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  watch,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { decrypt, encrypt, generateAgeKey, generateJweKey, prepare, prepareJwe } from 'cipherloom';
import { compactDecrypt } from 'jose';
import { describe, expect, it } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { BIN, CLEAN_ENV, cipherloom, folderWith } from './run.ts';

const { identity, recipient } = await generateAgeKey();
const [key, nextKey] = [await generateJweKey('one'), await generateJweKey('two')];
const env = { OLD: 'old password', BAD: 'bad password', KEY: JSON.stringify(key), NEXT: JSON.stringify(nextKey) };
const OLD = '--format node-legacy --cipher aes-128-cbc --password-env OLD';
const TO_AGE = `${OLD} -r ${recipient}`;
const TO_JWE = `--column v ${OLD} --new-key-env KEY`;
const TOKEN = /eyJ[\w.-]+/g;

const migrate = (cwd, line, more = {}) =>
  cipherloom(['migrate', ...line.split(' ')], { cwd, env: { ...env, ...more } });
const read = (cwd, name) => readFileSync(join(cwd, name));
const filesIn = (cwd) =>
  readdirSync(cwd, { recursive: true })
    .filter((name) => statSync(join(cwd, name)).isFile() && !name.endsWith('.cipherloom-receipts'))
    .sort();
const opened = async (cwd, name) => Buffer.from(await decrypt(read(cwd, name), { identities: identity }));

/** What Node's `createCipher` wrote, made without our code. */
function old(plaintext, cipherName = 'aes-128-cbc') {
  const md5 = createHash('md5').update(env.OLD).digest();
  const cipher = createCipheriv(cipherName, md5, createHash('md5').update(md5).update(env.OLD).digest());
  return Buffer.concat([cipher.update(plaintext), cipher.final()]);
}
const oldValue = (plaintext, cipherName = undefined) => old(plaintext, cipherName).toString('hex');

async function withTokensOpened(cwd, name, options = { key }) {
  const tokens = await prepareJwe(options);
  return read(cwd, name)
    .toString()
    .replace(TOKEN, (token) => `<${Buffer.from(tokens.decrypt(token))}>`);
}

/** A wrong password that passes the padding check, as one in 256 does. */
async function luckyPassword(message) {
  for (let count = 0; ; count++) {
    const options = { format: 'node-legacy', cipher: 'aes-128-cbc', password: `guess ${count}` };
    if (await decrypt(message, options).catch(() => false)) return options.password;
  }
}

describeWith([tool('age', 'age', '--version'), tool('openssl', 'openssl', 'version')], 'between real tools', () => {
  it('migrate turns what openssl wrote into what age opens', () => {
    const content = gzipSync(seededBytes(200_000));
    const made = execFileSync('openssl', 'enc -aes-256-cbc -pbkdf2 -a -pass env:OLD'.split(' '), {
      input: content,
      env: { ...CLEAN_ENV, ...env },
    });
    const cwd = folderWith({ 'a.gz.enc': made, identity });
    expect(migrate(cwd, `a.gz.enc --format openssl --kdf pbkdf2 --password-env OLD -r ${recipient}`).status).toBe(0);
    expect(execFileSync('age', ['-d', '-i', 'identity', 'a.gz.age'], { cwd }).equals(content)).toBe(true);
  });
});

describe('migrating files', () => {
  const originals = { 'in/a.txt.enc': old('first file'), 'in/deep/b': old('second file'), 'in/empty': '' };

  it('checks in a dry run, then migrates a folder, then finds nothing to do', async () => {
    const cwd = folderWith(originals);
    expect(migrate(cwd, `in ${TO_AGE} --dry-run -o out`).stderr).toMatch(/Would migrate 2 files, 1 empty\.\n$/);
    expect(readdirSync(cwd)).toEqual(['in']);
    expect(migrate(cwd, `in ${TO_AGE}`)).toMatchObject({ status: 0, stderr: 'Migrated 2 files, 1 empty.\n' });
    expect(`${await opened(cwd, 'in/a.txt.age')}, ${await opened(cwd, 'in/deep/b.age')}`).toBe(
      'first file, second file',
    );
    for (const [name, content] of Object.entries(originals)) expect(read(cwd, name)).toEqual(Buffer.from(content));
    expect(migrate(cwd, `in ${TO_AGE}`).stderr).toBe('Migrated 0 files, 2 already migrated, 1 empty.\n');
  });

  it('does not take a stale file for a finished one', async () => {
    const cwd = folderWith(originals);
    migrate(cwd, `in ${TO_AGE} -o in/out`);
    writeFileSync(join(cwd, 'in/deep/b'), old('changed since'));
    utimesSync(join(cwd, 'in/deep/b'), 1e9, 1e9);
    expect(migrate(cwd, `in ${TO_AGE} -o in/out`).stderr).toMatch(/^in\/deep\/b: in\/out\/deep\/b.age already exists/);
    expect(migrate(cwd, `in ${TO_AGE} -o in/out --force`).status).toBe(0);
    expect(String(await opened(cwd, 'in/out/deep/b.age'))).toBe('changed since');
  });

  it('takes a file for finished only if it is whole, and of this original, recipe and recipient', async () => {
    const cwd = folderWith({
      'one/a': old('first file'),
      'two/a': old('other file'),
      team: `# us\r\n${recipient}\r\n`,
    });
    for (const name of ['one/a', 'two/a']) utimesSync(join(cwd, name), 1e9, 1e9);
    const refusal = { status: 1, stderr: expect.stringMatching(/out\/a.age already exists, and is not known to hold/) };
    expect(migrate(cwd, `one ${TO_AGE} -o out`).status).toBe(0);
    expect(migrate(cwd, `two ${TO_AGE} -o out`)).toMatchObject(refusal);
    expect(migrate(cwd, `one ${OLD} -r ${(await generateAgeKey()).recipient} -o out`)).toMatchObject(refusal);
    expect(migrate(cwd, `one ${TO_AGE.replace('128', '256')} -o out`)).toMatchObject(refusal);
    utimesSync(join(cwd, 'one/a'), 2e9, 2e9);
    expect(migrate(cwd, `one ${OLD} -R team -o out`).stderr).toBe('Migrated 0 files, 1 already migrated.\n');
    expect(String(await opened(cwd, 'out/a.age'))).toBe('first file');
    truncateSync(join(cwd, 'out/a.age'), 190);
    expect(migrate(cwd, `one ${TO_AGE} -o out`)).toMatchObject(refusal);
  });

  it('does not take a file under another new password, or another trusted old one, for finished', () => {
    const cwd = folderWith({ a: old('first file') });
    const line = `a ${OLD.replace('cbc', 'ctr')} --trust-password --new-password-env NEW --work-factor 15`;
    expect(migrate(cwd, line, { NEW: 'one' }).status).toBe(0);
    expect(migrate(cwd, line, { NEW: 'one' }).stderr).toMatch(/1 already migrated/);
    expect(migrate(cwd, line, { NEW: 'two' }).stderr).toMatch(/already exists/);
    expect(migrate(cwd, line, { NEW: 'one', OLD: env.BAD }).stderr).toMatch(/already exists/);
  });

  it('names an age file that it passes over, and does not call it migrated', async () => {
    const cwd = folderWith({ 'in/b.age': await encrypt('text', { recipients: (await generateAgeKey()).recipient }) });
    expect(migrate(cwd, `in ${TO_AGE} -o out`).stderr).toMatch(
      /^in\/b.age: passed over.*\nMigrated 0 files, 1 passed over as age\.\n$/,
    );
  });

  it('does not replace a file that it has just made, under another name for it', async () => {
    const cwd = folderWith({ 'in/a/x': old('first file'), 'in/b/x': old('second file'), 'out/a/keep': '' });
    symlinkSync('a', join(cwd, 'out/b'));
    expect(migrate(cwd, `in ${TO_AGE} -o out -f`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/just made/),
    });
    expect(String(await opened(cwd, 'out/a/x.age'))).toBe('first file');
  });

  it('finishes, with the right exit code, when nobody reads its notes', async () => {
    const cwd = folderWith({ a: 'not a ciphertext', b: old('second file') });
    const child = spawn(process.execPath, [BIN, 'migrate', ...`a b ${TO_AGE}`.split(' ')], {
      cwd,
      env: { ...CLEAN_ENV, ...env },
    });
    child.stderr.destroy();
    expect((await once(child, 'exit'))[0]).toBe(1);
    expect(String(await opened(cwd, 'b.age'))).toBe('second file');
  });

  it('names a file that fails, and migrates the others', () => {
    const cwd = folderWith({ a: old('cut short').subarray(1), b: old('whole') });
    const { status, stderr } = migrate(cwd, `a b ${TO_AGE}`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^a: .*\nMigrated 1 file\.\nerror: 1 file failed/)]);
    expect(filesIn(cwd)).toEqual(['a', 'b', 'b.age']);
  });

  it('moves age files to a new password, but never in place', async () => {
    const cwd = folderWith({ 'a.age': await encrypt('text', { recipients: recipient }), identity });
    const line = 'a.age -i identity --new-password-env BAD --work-factor 15 --armor';
    expect(migrate(cwd, `${line} --force`).stderr).toMatch(/would replace it/);
    expect(migrate(cwd, `${line} -o b.age`).status).toBe(0);
    expect(String(Buffer.from(await decrypt(read(cwd, 'b.age').toString(), { password: env.BAD })))).toBe('text');
  });

  it('refuses two files that would get one name', () => {
    const cwd = folderWith({ a: old('one'), 'a.enc': old('two') });
    expect(migrate(cwd, `. ${TO_AGE}`).stderr).toMatch(/a and a.enc would both become a.age/);
    expect(filesIn(cwd)).toEqual(['a', 'a.enc']);
  });
});

describe('migrating a column', () => {
  const table = `Title\r\nid;V\r\n1;${oldValue('Jörg')}\r\n2;\r\n3;NULL\r\n4;"${oldValue('a;b')}"`;
  const expected = 'Title\r\nid;V\r\n1;<Jörg>\r\n2;\r\n3;NULL\r\n4;"<a;b>"';

  it('checks in a dry run, then writes tokens, then finds nothing to do', async () => {
    const cwd = folderWith({ 't.csv': table });
    expect(migrate(cwd, `t.csv ${TO_JWE} -n`).stderr).toMatch(/^Would migrate 2 values, 2 empty/);
    expect(filesIn(cwd)).toEqual(['t.csv']);
    expect(migrate(cwd, `t.csv ${TO_JWE} -n -o absent/t.csv`).stderr).toMatch(/no such file or folder/);
    expect(migrate(cwd, `t.csv ${TO_JWE}`).stderr).toBe('Migrated 2 values, 2 empty. Wrote t.migrated.csv.\n');
    expect(await withTokensOpened(cwd, 't.migrated.csv')).toBe(expected);
    const [token] = read(cwd, 't.migrated.csv').toString().match(TOKEN);
    expect(String(Buffer.from((await compactDecrypt(token, key)).plaintext))).toBe('Jörg');
    expect(read(cwd, 't.csv').toString()).toBe(table);

    expect(migrate(cwd, `t.csv ${TO_JWE}`)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/is already this/),
    });
    expect(migrate(cwd, `t.csv ${TO_JWE} --context new`).stderr).toMatch(/already exists/);
    writeFileSync(join(cwd, 't.csv'), table.replace('4;', '5;'));
    expect(migrate(cwd, `t.csv ${TO_JWE}`).stderr).toMatch(/already exists/);
    expect(migrate(cwd, `t.csv ${TO_JWE} -o t.csv -f`).stderr).toMatch(/leaves the original alone/);
  });

  it('names failing rows, and on request leaves them for another run', async () => {
    const foreign = Buffer.from(await encrypt('other', { format: 'sjcl', password: env.BAD })).toString();
    const cwd = folderWith({ t: `{"v":"${oldValue('a')}"}\n{"v":${foreign}}\n` });
    const { status, stderr } = migrate(cwd, `t ${TO_JWE} -o u`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^line 2, v: .*\nerror: 1 value failed/)]);
    expect(filesIn(cwd)).toEqual(['t']);
    expect(migrate(cwd, `t ${TO_JWE} -o u --skip-failed`).status).toBe(1);
    const second = migrate(cwd, 'u --column v --password-env BAD --new-key-env KEY -o w');
    expect(second.stderr).toMatch(/^Migrated 1 value, 1 already migrated/);
    expect(await withTokensOpened(cwd, 'w')).toBe('{"v":"<a>"}\n{"v":"<other>"}\n');
  });

  it('rotates keys and changes the context, keeping each value’s type', async () => {
    const [first, second] = [await prepareJwe({ key }), await prepareJwe({ key: nextKey })];
    const current = second.encrypt('b');
    const ring = JSON.stringify({ keys: [nextKey, key] });
    const cwd = folderWith({ t: `{"v":"${first.encrypt('1.0', 'json')}"}\n{"v":"${current}"}\n`, ring });
    expect(migrate(cwd, 't --column v --new-key-env NEXT -o u').stderr).toMatch(/^line 1, v: .*kid "one"/);
    for (const keys of ['--new-key-file ring', '--key-env KEY --new-key-env NEXT']) {
      expect(migrate(cwd, `t --column v ${keys} -o u -f`).stderr).toMatch(/^Migrated 1 value, 1 already migrated/);
      expect(await withTokensOpened(cwd, 'u', { key: nextKey })).toBe('{"v":"<1.0>"}\n{"v":"<b>"}\n');
      expect(read(cwd, 'u').toString()).toContain(current);
    }
    expect(migrate(cwd, 'u --column v --new-key-env NEXT --old-context= --context c -o w').status).toBe(0);
    const back = cipherloom('decrypt w --column v --key-env NEXT --context c'.split(' '), { cwd, env });
    expect(back.stdout).toBe('{"v":1.0}\n{"v":"b"}\n');
  });

  it('keeps the bytes of a value in a legacy code page', () => {
    const cwd = folderWith({ t: `v\n${oldValue(Buffer.from('M\xfcller', 'latin1'))}\n` });
    expect(migrate(cwd, `t ${TO_JWE} -o u`).status).toBe(0);
    const back = cipherloom('decrypt u --column v --key-env KEY --charset latin1'.split(' '), { cwd, env });
    expect(back.bytes.toString('latin1')).toBe('v\nM\xfcller\n');
  });
});

describe('a wrong password on a format with no tag', () => {
  it('is not committed when it passes the padding check', async () => {
    const message = old('A short note, but long enough.');
    const cwd = folderWith({ file: message, table: `v\n${message.toString('hex')}\n` });
    const lucky = { OLD: await luckyPassword(message) };
    expect(migrate(cwd, `file ${TO_AGE}`, lucky).stderr).toMatch(/cannot be told from the noise/);
    expect(migrate(cwd, `table ${TO_JWE}`, lucky).stderr).toMatch(/^line 2, v: The result is not text/);
    expect(filesIn(cwd)).toEqual(['file', 'table']);
  });

  it('is not committed in a stream mode, where it never fails', async () => {
    const recipe = { format: 'node-legacy', cipher: 'aes-128-ctr' };
    const values = ['1', '2', '3'].map((digit) => oldValue(digit, recipe.cipher));
    const cwd = folderWith({ noise: old(seededBytes(999), recipe.cipher), table: `v\n${values.join('\n')}\n` });
    const inCtr = (line) => line.replace('cbc', 'ctr --encoding hex');
    // Under this one the digits come out as other printable characters.
    let lucky = '';
    for (let count = 0; !lucky; count++) {
      const [byte] = await (await prepare({ ...recipe, password: `${count}`, encoding: 'hex' })).decrypt(values[0]);
      if (byte >= 0x40 && byte < 0x70) lucky = `${count}`;
    }
    expect(migrate(cwd, inCtr(`table ${TO_JWE}`), { OLD: lucky }).stderr).toMatch(/too short to show/);
    expect(migrate(cwd, `noise ${TO_AGE.replace('cbc', 'ctr')}`).stderr).toMatch(/--trust-password/);
    expect(filesIn(cwd)).toEqual(['noise', 'table']);

    expect(migrate(cwd, inCtr(`table ${TO_JWE} --trust-password -o out`)).status).toBe(0);
    expect(await withTokensOpened(cwd, 'out')).toBe('v\n<1>\n<2>\n<3>\n');
  });

  it('is told apart from a wrong IV, which gets a warning', () => {
    const [raw, iv] = [Buffer.from(seededBytes(16)), Buffer.alloc(16, 1)];
    const cipher = createCipheriv('aes-128-cbc', raw, iv);
    const cwd = folderWith({ raw: raw.toString('hex'), a: Buffer.concat([cipher.update('text'), cipher.final()]) });
    const line = `a --format openssl --cipher aes-128-cbc --key-file raw --iv ${iv.toString('hex')} -r ${recipient}`;
    expect(migrate(cwd, line)).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Warning: a wrong IV/) });
  });

  it('is given up on early in a long table', () => {
    const cwd = folderWith({ t: `v\n${`${oldValue('same')}\n`.repeat(5000)}` });
    expect(migrate(cwd, `t ${TO_JWE}`, { OLD: env.BAD }).stderr.match(/^line/gm)).toHaveLength(100);
  });
});

describe('killing migrate', () => {
  const MARKER = 'plaintext marker';

  /** Kills it `delay` ms after it starts to write. Returns whether it left a temporary file. */
  async function killed(cwd, line, delay) {
    const child = spawn(process.execPath, [BIN, 'migrate', ...line.split(' ')], { cwd, env: { ...CLEAN_ENV, ...env } });
    const present = new Set(readdirSync(cwd));
    const watcher = watch(cwd, (_, name) => present.has(name) || setTimeout(() => child.kill('SIGKILL'), delay));
    await once(child, 'exit');
    watcher.close();
    expect(filesIn(cwd).filter((name) => read(cwd, name).includes(MARKER))).toEqual([]);
    return filesIn(cwd).some((name) => name.endsWith('.tmp'));
  }

  it('over a folder loses nothing, and another run finishes', async () => {
    const contents = Array.from({ length: 16 }, (_, index) => `${MARKER} ${index}\n`.repeat(40_000));
    const originals = Object.fromEntries(contents.map((content, index) => [`${index}.enc`, old(content)]));
    const cwd = folderWith(originals);
    const leftovers = [];
    for (const draw of [0, ...seededBytes(5, 7)]) leftovers.push(await killed(cwd, `. ${TO_AGE}`, draw / 4));
    expect(leftovers).toContain(true);
    expect(migrate(cwd, `. ${TO_AGE}`).status).toBe(0);
    expect(filesIn(cwd)).toEqual(contents.flatMap((_, index) => [`${index}.age`, `${index}.enc`]).sort());
    for (const [index, content] of contents.entries()) {
      expect(String(await opened(cwd, `${index}.age`)) === content).toBe(true);
      expect(read(cwd, `${index}.enc`).equals(originals[`${index}.enc`])).toBe(true);
    }
  }, 60_000);

  it('over a table loses nothing, and another run finishes', async () => {
    const build = (spell) =>
      `n,v\n${Array.from({ length: 3000 }, (_, n) => `${n},${spell(`${MARKER} ${n}`)}\n`).join('')}`;
    const [table, expected] = [build(oldValue), build((value) => `<${value}>`)];
    const cwd = folderWith({ t: table, '.other.cipherloom-0123456789ab.tmp': 'of another command' });
    const line = `t ${TO_JWE} -o u`;
    const leftovers = [];
    for (const draw of [0, ...seededBytes(3, 8)]) {
      await killed(cwd, line, draw * 2);
      leftovers.push(filesIn(cwd).some((name) => name.startsWith('.u.')));
      expect(migrate(cwd, line).status).toBe(0);
      expect(filesIn(cwd)).toEqual(['.other.cipherloom-0123456789ab.tmp', 't', 'u']);
      expect(read(cwd, 't').toString() === table && (await withTokensOpened(cwd, 'u')) === expected).toBe(true);
      rmSync(join(cwd, 'u'));
    }
    expect(leftovers).toContain(true);
  }, 60_000);
});
