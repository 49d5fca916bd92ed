import { spawnSync } from 'node:child_process';
import { pbkdf2Sync } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { BIN, cipherloom, folderWith } from './run.ts';

const PROVIDERS = ['-provider', 'legacy', '-provider', 'default'];
const DATA = Buffer.from(seededBytes(208));
const words = (flags: string) => flags.split(' ');
const ours = (flags: string, options = {}) => cipherloom(['enc', ...words(flags)], options);

function openssl(flags: string, options = {}) {
  const { status, stdout, stderr } = spawnSync('openssl', ['enc', ...PROVIDERS, ...words(flags)], options);
  expect(status, stderr.toString()).toBe(0);
  return stdout;
}

describeWith([tool('openssl 3', 'openssl', 'list', '-providers', ...PROVIDERS)], 'enc beside openssl enc', () => {
  it.each([
    '-aes-256-cbc -k pässword -a',
    '-bf -k secret -md md5',
    '-aes-128-ctr -pass pass:a:b -iter 3 -md sha512 -base64 -A',
  ])('reads and writes a random salt, and prints it: %s', (flags) => {
    const theirs = openssl(flags, { input: DATA });
    expect(ours(`-d -p ${flags}`, { input: theirs }).bytes).toEqual(
      Buffer.concat([openssl(`-d -P ${flags}`, { input: theirs }), DATA]),
    );
    const cwd = folderWith({ plain: DATA });
    const printed = ours(`${flags} -p -in plain -out secret`, { cwd }).stdout;
    expect(openssl(`-d ${flags} -in secret`, { cwd })).toEqual(DATA);
    expect(printed).toBe(openssl(`-d -P ${flags} -in secret`, { cwd }).toString());
  });

  it.each([
    '-des3 -k a -S 0102030405060708 -a -p',
    '-rc2-40-cbc -k a -S 1 -pbkdf2 -a -A',
    '-cast5-ofb -k a -S 010203040506070809 -iv 77 -P',
    '-rc4 -k a -nosalt -md sha1 -P',
    '-aes-192-ecb -k a -nosalt -S 01 -nopad -iv 00',
    '-camellia128 -K 012 -iv 3 -nosalt -P',
    '-bf-cfb -K 000102030405060708090a0b0c0d0e0f1011 -iv 00010203040506070809',
    '--seed --k=a -S=01 -d -e -A -bufsize 100',
    '-chacha20 -k a -S 01 -pbkdf2 -p',
    '-chacha20 -K 01 -iv feffffff02',
    '-desx -k a -S 01 -p',
    '-aes128-wrap -K 01 -iv 02',
    '-id-aes256-wrap-pad -k a -S 01 -p',
    '-a',
    '-base64 -A',
    '-none',
    ...[
      'md4',
      'sm3',
      'sha512-256',
      'sha3-224',
      'blake2b512',
      'blake2s256',
      'rmd160',
      'whirlpool',
      'shake128',
      'md5-sha1',
    ].map((digest, at) => `-sm4 -k a -S 01 -md ${digest}${at % 2 ? ' -iter 2' : ''}`),
  ])('gives the same bytes: %s', (flags) => {
    expect(hex(ours(`${PROVIDERS.join(' ')} ${flags}`, { input: DATA }).bytes)).toBe(
      hex(openssl(flags, { input: DATA })),
    );
  });

  it('reads -S and -K data', () => {
    for (const flags of ['-des -k a -S 01', '-aes256 -K 01 -iv 02 -nopad -a', '-chacha20 -k a', '-a']) {
      expect(ours(`-d ${flags}`, { input: openssl(flags, { input: DATA }) }).bytes).toEqual(DATA);
    }
  });

  it.each([
    ['-pass env:SECRET', ''],
    ['-pass file:password', '\ufeffone\r\ntwo\n'],
    ['-pass file:password', 'up to\0here'],
    ['-pass file:password', 'long'.repeat(300)],
    ['-kfile password', 'one\r\n'],
    ['-kfile password', 'long'.repeat(40)],
    ['-pass stdin', ''],
  ])('takes the same password from %s (%#)', (source, password) => {
    const options = { cwd: folderWith({ password }), env: { ...process.env, SECRET: 'pä ss' }, input: 'one\nthe data' };
    const flags = `-aes128 -nosalt -a ${source}`;
    expect(ours(flags, options).stdout).toBe(openssl(flags, options).toString());
  });

  it('lists what OpenSSL lists, but for the Triple DES wraps', () => {
    const flagsIn = (listing) => `${listing}`.match(/(?<=\s)-\S+/g);
    const listed = flagsIn(ours('-list').stdout);
    const missing = flagsIn(openssl('-list')).filter((flag) => !listed.includes(flag));
    expect(missing).toEqual(['-des3-wrap', '-id-smime-alg-CMS3DESwrap']);
  });

  it('counts bytes as OpenSSL does', () => {
    const flags = '-aes128 -k a -pbkdf2 -a -v';
    const theirs = spawnSync('openssl', ['enc', ...words(flags)], { input: DATA }).stderr.toString();
    expect(ours(flags, { input: DATA }).stderr).toBe(theirs.slice(theirs.indexOf('bytes read')));
  });

  it('takes a password from a descriptor', () => {
    const script = 'echo data | "$@" enc -aes128 -nosalt -a -pass fd:3 3< <(echo secret)';
    const { stdout } = spawnSync('bash', ['-c', script, '-', process.execPath, BIN]);
    expect(stdout).toEqual(openssl('-aes128 -nosalt -a -k secret', { input: 'data\n' }));
  });

  it('names the changed default digest, and leaves the output as it was', () => {
    const cwd = folderWith({ plain: 'before', old: openssl('-aes256 -k a -md md5 -S 01', { input: DATA }) });
    const { status, stderr } = ours('-d -aes256 -k a -S 01 -in old -out plain', { cwd });
    expect([status, readFileSync(join(cwd, 'plain'), 'utf8')]).toEqual([1, 'before']);
    expect(stderr).toMatch(/MD5 to SHA-256 in 1\.1\.0, so try -md md5/);
    expect(readdirSync(cwd)).toEqual(['old', 'plain']);
  });
});

describe('enc', () => {
  // OpenSSL has this flag from 3.2 on.
  it('writes a longer salt with -saltlen', () => {
    const { bytes } = ours('-aes-128-ecb -k a -pbkdf2 -saltlen 16 -p', { input: '' });
    const salt = bytes.subarray(-32, -16);
    const key = pbkdf2Sync('a', salt, 10_000, 16, 'sha256');
    expect(bytes.subarray(0, -32).toString()).toBe(
      `salt=${hex(salt).toUpperCase()}\nkey=${hex(key).toUpperCase()}\nSalted__`,
    );
  });

  it.each([
    ['-k a', 2, /No cipher is named/],
    ['-a -k a', 2, /nothing would be encrypted/],
    ['-e', 2, /No cipher is named/],
    ['-aes128 -none', 2, /not both/],
    ['-aes128 -k \ufffd', 1, /UTF-8/],
    ['-aes128 -pbkdf -k a', 2, /-pbkdf is neither a flag/],
    ['-aes128 -k my secret', 2, /^error: Argument 4 is not a flag\n[^\n]*\n$/],
    ['-aes128 -khunter2', 2, /^(?!.*hunter2)error: Argument 2 is no flag/s],
    ['-aes128 -pass file:hunter2', 1, /^(?!.*hunter2)error: The password file does not exist/s],
    ['-aes128 -K 01', 2, /needs -iv/],
    ['-aes128 -K zz -iv 0', 2, /-K takes hex/],
    ['-aes128 -pass secret', 2, /-pass takes pass:/],
    ['-aes-128-gcm -k a', 1, /no place for the tag/],
    ['-aes128 -k a --policy safe', 1, /safe policy refuses/],
    ['-aes128 -k a -d -P', 1, /does not start with "Salted__"/],
  ])('refuses %s', (flags, status, message) => {
    expect(ours(flags, { input: 'data' })).toMatchObject({
      status,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
