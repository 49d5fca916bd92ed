import { spawnSync } from 'node:child_process';
import { createHash, createHmac } from 'node:crypto';
import { expect, it } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { cipherloom, folderWith } from './run.ts';

const DATA = seededBytes(2_500_000);

it('hashes a long pipe', () => {
  const { stdout } = cipherloom(['digest', '-a', 'SHA-1', '--encoding', 'base64'], { input: DATA });
  expect(stdout).toBe(`${createHash('sha1').update(DATA).digest('base64')}  -\n`);
});

it('knows the newer digests', () => {
  const { stdout } = cipherloom(['digest', '-a', 'SHA3-256'], { input: 'abc' });
  expect(stdout).toBe(`${createHash('sha3-256').update('abc').digest('hex')}  -\n`);
});

it('makes an HMAC under a password or a key, and goes on after a missing file', () => {
  const cwd = folderWith({ data: DATA, key: '6b6579\r\n' });
  const digest = createHmac('sha256', 'key').update(DATA).digest('hex');
  expect(cipherloom(['digest', 'gone', 'data', '--key-file', 'key'], { cwd })).toMatchObject({
    status: 1,
    stdout: `${digest}  data\n`,
    stderr: 'error: gone: no such file or folder\n',
  });
  const { stdout } = cipherloom(['digest', 'data', '--password-env', 'KEY', '--json'], { cwd, env: { KEY: 'key' } });
  expect(JSON.parse(stdout)).toEqual([{ file: 'data', algorithm: 'sha256', hmac: true, digest }]);
});

describeWith([tool('sha256sum', 'sha256sum', '--version')], 'digest beside sha256sum', () => {
  it('prints the same lines', () => {
    const files = { empty: '', 'a b': 'x', 'back\\slash': 'y', 'two\nlines': 'z' };
    const cwd = folderWith(files);
    const names = Object.keys(files);
    expect(cipherloom(['digest', ...names], { cwd }).stdout).toBe(
      spawnSync('sha256sum', names, { cwd }).stdout.toString(),
    );
  });
});
