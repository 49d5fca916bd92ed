import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compactDecrypt } from 'jose';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { cipherloom, folderWith } from './run.ts';

describe('encrypt and decrypt with --column', () => {
  const key = seededBytes(32);
  const command = (cwd, line) => cipherloom([...line.split(' '), '--key-env', 'KEY'], { cwd, env: { KEY: hex(key) } });

  it('make tokens that jose opens, and give the very file back', async () => {
    const table = '\ufeffid;Email;ssn\r\n1;"Jörg; J.";7\r\n2;;7\r\n';
    const cwd = folderWith({ 'a.csv': table });
    const columns = '--column ssn --column email --context users';
    expect(command(cwd, `encrypt a.csv ${columns} -o b.csv`).stderr).toBe('Encrypted 3 values, 1 empty.\n');
    const tokens = readFileSync(join(cwd, 'b.csv'), 'utf8').match(/eyJ[\w.-]+/g);
    const opened = await Promise.all(tokens.map((token) => compactDecrypt(token, key)));
    expect(opened.map(({ plaintext }) => Buffer.from(plaintext).toString())).toEqual(['Jörg; J.', '7', '7']);
    expect(tokens[1]).not.toBe(tokens[2]);
    expect(command(cwd, `encrypt b.csv ${columns}`).stderr).toMatch(/0 values, 3 already encrypted/);
    expect(command(cwd, `decrypt b.csv ${columns}`).stdout).toBe(table);
  });

  it('give JSON values back with their type and spelling', () => {
    const values = ['"12"', '12', '123456789012345678901.50', 'true', '{ "a": [1e2] }', '"\\ud800"', 'null', '""'];
    const table = values.map((value) => `{"v": ${value}}\n`).join('');
    const cwd = folderWith({ a: table });
    const { stdout } = command(cwd, 'encrypt a --column v');
    expect(stdout.match(/^\{"v": "eyJ[\w.-]+"\}$/gm)).toHaveLength(6);
    writeFileSync(join(cwd, 'b'), stdout);
    expect(command(cwd, 'decrypt b --column v').stdout).toBe(table);
  });

  it('name each value that does not open, and write nothing', () => {
    const cwd = folderWith({ a: 'v\nx\n' });
    writeFileSync(join(cwd, 'a'), `${command(cwd, 'encrypt a --column v --context other').stdout}SECRET\n`);
    const { status, stderr } = command(cwd, 'decrypt a --column v --context mine -o b');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^line 2, v: .*context "other".*\nline 3, v: The value is not a JWE token\nerror: 2 values/);
    expect(readdirSync(cwd)).toEqual(['a']);
  });

  it.each(['encrypt a --column v --armor', 'decrypt a --column v --format openssl', 'encrypt a --charset cp850'])(
    'refuse flags that would be ignored: %s',
    (line) => expect(command(folderWith({ a: 'v\nx\n' }), line)).toMatchObject({ status: 2, stdout: '' }),
  );
});

describe('encrypt --column', () => {
  const env = { ONE: hex(seededBytes(32)), TWO: hex(seededBytes(32, 2)) };
  const encrypt = (input, key = 'ONE') => cipherloom(['encrypt', '--column', 'ssn', '--key-env', key], { input, env });

  it('fails on a row whose value may have shifted, which would stay readable', () => {
    expect(encrypt('name,ssn\nDoe, John,078-05-1120\n')).toMatchObject({
      status: 1,
      stdout: expect.not.stringContaining('078'),
      stderr: expect.stringMatching(/^line 2, ssn: The row has more values/),
    });
  });

  it('says when it wraps a token of another key', () => {
    expect(encrypt(encrypt('ssn\n1\n').stdout, 'TWO').stderr).toMatch(/^Warning: 1 token of another key/);
  });
});
