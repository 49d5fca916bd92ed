import { execFileSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateAgeKey } from 'cipherloom';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { readPassword } from '../src/io/password.ts';
import { givenBareKey } from '../src/messages/key-flags.ts';
import { commandLine } from '../src/messages/shell.ts';
import { cipherloom, folderWith } from './run.ts';

const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ type: 'pkcs8', format: 'pem' });

const fileWith = (content) => join(folderWith({ file: content }), 'file');

const savedForms = (text: string) => [
  ...[text, `${text}\n`, `${text}\r\n`, `\ufeff${text}\r\n`, `\n${text}\n  \n`],
  Buffer.from(`\ufeff${text}\r\n`, 'utf16le'),
  Buffer.from(`\ufeff${text}\r\n`, 'utf16le').swap16(),
  Buffer.from(`${text}\r\n`, 'utf16le'),
];

describe('a password file', () => {
  const read = async (content, isNew = false) =>
    Buffer.from(await readPassword({ passwordFile: fileWith(content) }, { isNew }));

  it('gives the same password however it was saved', async () => {
    for (const content of savedForms('pä "ss" 🔑')) expect((await read(content)).toString()).toBe('pä "ss" 🔑');
  });

  it('in a legacy code page opens old data, but protects nothing new', async () => {
    expect(hex(await read(Buffer.from('pä\r\n', 'latin1')))).toBe('70e4');
    await expect(read(Buffer.from('pä', 'latin1'), true)).rejects.toThrow(/save it as UTF-8/);
  });

  it('is refused when it is some other file', async () => {
    await expect(read('# a comment\nsecret\n')).rejects.toThrow(/has 2 lines/);
    await expect(readPassword({ passwordFile: '/dev/zero' })).rejects.toThrow(/over 1 MiB/);
  });
});

describe('a key file', () => {
  const read = async (content, keyEncoding = undefined) =>
    hex(await givenBareKey({ keyFile: fileWith(content), keyEncoding }));

  it('gives the same key however it was saved', async () => {
    const key = Buffer.from(seededBytes(32));
    const texts = [hex(key), `0x${hex(key).toUpperCase()}`, `"${key.toString('base64')}"`, key.toString('base64url')];
    for (const content of [key, ...texts.flatMap(savedForms)]) expect(await read(content)).toBe(hex(key));
  });

  it('keeps bytes that start as UTF-16 would', async () => {
    const key = Buffer.from([0xff, 0xfe, ...seededBytes(14)]);
    expect(await read(key)).toBe(hex(key));
  });

  it('is not guessed at when it could be base64 or text', async () => {
    await expect(read('mysecretpassword\n')).rejects.toThrow(/not a JWK, hex or padded base64/);
    expect(await read('abcdefgh\n', 'text')).toBe('6162636465666768');
    expect(await read('abcdefgh\n', 'base64')).toBe('69b71d79f821');
  });
});

describeWith([tool('bash', 'bash', '--version')], 'a printed command', () => {
  it('gives the shell the same words, and the terminal no control character', () => {
    const unit = fc.constantFrom(...'\'"\\$`!*?~#=; \n\t\x1b\u202eé🔑a0{}');
    const words = fc.sample(fc.string({ unit }), { seed: 5, numRuns: 300 });
    const line = commandLine('decrypt', '-file', ...words);
    expect(line).not.toMatch(/[\p{Cc}\u202e]/u);
    const echoed = execFileSync('bash', ['-c', `cipherloom() { printf '%s\\0' "$@"; }; ${line}`]).toString();
    expect(echoed.split('\0')).toEqual(['decrypt', './-file', ...words, '']);
  });
});

it.each(['--password-file hunter2', '--key-file hunter2', '-i hunter2', '-phunter2'])(
  '%s is not repeated in the error',
  (flag) => {
    const { status, stderr } = cipherloom(['decrypt', ...flag.split(' ')], { input: 'data' });
    expect([status > 0, stderr]).toEqual([
      true,
      expect.stringMatching(/^(?!.*hunter2)error: .*(file does not exist|'-p')/s),
    ]);
  },
);

it.each([
  'keygen -y identity -o identity',
  'encrypt key --key-file key -o key',
  'encrypt table --password-file password -o password',
  'migrate table --column v --new-key-file key -o key',
  'sign table --key rsa -o rsa',
  'enc -aes-128-cbc -pass file:password -in table -out password',
])('--force does not replace the secret of: %s', async (line) => {
  const files = {
    identity: (await generateAgeKey()).identity,
    key: hex(seededBytes(32)),
    rsa,
    password: 'pw',
    table: 'v\n',
  };
  const cwd = folderWith(files);
  expect(cipherloom(line.replace(' -o ', ' -f -o ').split(' '), { cwd }).stderr).toMatch(/holds the password or key/);
  for (const [name, content] of Object.entries(files)) expect(readFileSync(join(cwd, name), 'utf8')).toBe(content);
});
