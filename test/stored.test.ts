// What a release wrote must open in every later one. Files in stored/ are added to, and never changed.
// Their keys and passwords protect nothing else.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { listFormats } from '@cipherloom/formats';
import { decrypt } from 'cipherloom';
import { expect, it } from 'vitest';
import { cipherloom } from '../apps/cli/test/run.ts';

const cwd = fileURLToPath(new URL('stored', import.meta.url));
const messages = readFileSync(`${cwd}/messages.jsonl`, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const run = (command, input) => cipherloom(command.split(' '), { cwd, input, env: { PASSWORD: 'stored password' } });

it('holds a message in every format', () => {
  expect([...new Set(messages.map(({ format }) => format))].sort()).toEqual([...listFormats()].sort());
});

it.each(messages)('opens message %$, in $format', async ({ open, file, plaintext }) => {
  expect(new TextDecoder().decode(await decrypt(Buffer.from(file, 'base64'), open))).toBe(plaintext);
});

it.each([
  ['two-chunks.age -i age-identity.txt', '\0'.repeat(65_537)],
  [
    'table.csv --column email --key-file jwe-keys.txt --context users.email',
    'id;Email;note\r\n1;ann@example.com;"a;b"\r\n2;;Größe\r\n',
  ],
  [
    'table.jsonl --column pay --key-file jwe-keys.txt',
    '{"id": 12345678901234567890, "pay": 5200.50}\n{"id": 2, "pay": "none"}\n',
  ],
  [
    'backslashes.tsv --column path --key-file jwe-keys.txt',
    'id\tpath\n\\N\tC:\\dir\n2\t\\N\n3\ta\\nb\n4\tend\\\n5\t\\x0a\n6\tform\ffeed\n',
  ],
  ['quoted-bar.txt --column email --key-file jwe-keys.txt', 'id|note|email\n1|"a\\|b"|ann\n'],
  ['latin1-short-row.txt --column email --key-file jwe-keys.txt', expect.stringMatching(/\nRen.e\|ann\n$/)],
  ['escaped-bar.txt --column b --key-file jwe-keys.txt --table csv', 'a|b\n\\N|ann\nx\\|y|\n'],
])('decrypts %s', (args, stdout) => {
  expect(run(`decrypt ${args}`)).toMatchObject({ status: 0, stdout });
});

it.each(['--separator ,', '--header-line 1'])('decrypts JSON Lines with a needless %s', (flag) => {
  const result = run(`decrypt table.jsonl --column pay --key-file jwe-keys.txt --table jsonl ${flag}`);
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('5200.50') });
  expect(result.stderr).toContain('not used');
});

it('names the flag for a table whose token is in the column only when it is read as CSV', () => {
  const result = run('decrypt escaped-bar.txt --column b --key-file jwe-keys.txt');
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('--table csv') });
});

it.each([
  ['rsa-pkcs8.pem', 'rsa.sig'],
  ['rsa-dek-info.pem', 'rsa.sig'],
  ['dsa-pkcs8.pem', 'dsa.sig'],
])('loads %s and verifies %s', (key, signature) => {
  const verify = `verify --key ${key} --password-env PASSWORD --signature ${signature}`;
  expect(['signed', 'forged'].map((text) => run(verify, text).status)).toEqual([0, 1]);
});
