// Custom recipes and the frameworks, from the command line.
import { createCipheriv } from 'node:crypto';
import { expect, it } from 'vitest';
import { cipherloom, folderWith } from './run.ts';

const KEY = Buffer.from('0123456789abcdefFEDCBA9876543210');
const IV = Buffer.from('sixteen byte iv!');

function cbc(key, iv) {
  const cipher = createCipheriv('aes-256-cbc', key, iv);
  return Buffer.concat([cipher.update('old secret'), cipher.final()]);
}

const run = (line, input, secret, more = {}) =>
  cipherloom(line.split(' '), { input, env: { SECRET: secret }, ...more });
const CUSTOM = 'decrypt --format custom --cipher aes-256-cbc';
const OPENED = { status: 0, stdout: 'old secret' };

it.each([
  [`--password-env SECRET --iv ${IV.toString('hex')}`, KEY.toString()],
  [`--password-env SECRET --password-encoding base64 --iv base64:${IV.toString('base64')}`, KEY.toString('base64')],
  [`--key-env SECRET --iv ${IV.toString('hex')}`, KEY.toString('hex')],
  [`--key-env SECRET --iv ${IV.toString('hex')}`, `text:${KEY}`],
])('takes a key and an IV as %s', (flags, secret) => {
  expect(run(`${CUSTOM} ${flags}`, cbc(KEY, IV).toString('base64'), secret)).toMatchObject(OPENED);
});

it('takes a custom recipe inline and from a file', () => {
  const recipe = JSON.stringify({ format: 'custom', cipher: 'aes-256-cbc', layout: 'hex(iv):base64(ciphertext)' });
  const input = `${IV.toString('hex')}:${cbc(KEY, IV).toString('base64')}\n`;
  const cwd = folderWith({ 'recipe.json': recipe });
  for (const source of [recipe, 'recipe.json']) {
    expect(run(`decrypt --password-env SECRET --recipe ${source}`, input, KEY.toString(), { cwd })).toMatchObject(
      OPENED,
    );
  }
});

it('advises in flags, and the advice works', () => {
  const input = cbc(Buffer.concat([Buffer.from('short')], 32), Buffer.alloc(16));
  const line = `${CUSTOM} --iv-from zero --password-env SECRET`;
  expect(run(line, input, 'short')).toMatchObject({ status: 1, stderr: expect.stringContaining('give --fit-key') });
  expect(run(`${line} --fit-key`, input, 'short')).toMatchObject(OPENED);
});

it('writes a Laravel cookie, and says how to read it', () => {
  const secret = `base64:${KEY.toString('base64')}`;
  const cookie = '--password-env SECRET --format laravel --variant cookie --name basket';
  const { stdout: value } = run(`encrypt ${cookie}`, 'old secret', secret);
  expect(run('decrypt --password-env SECRET', value, secret).stderr).toContain('--variant cookie');
  expect(run('decrypt --password-env SECRET --variant cookie', value, secret)).toMatchObject(OPENED);
});

it.each([
  ['rails --variant credentials', KEY.toString('hex', 16)],
  ['fernet', `${KEY.toString('base64url')}=`],
  ['laravel', `base64:${KEY.toString('base64')}`],
])("takes the framework's secret as a key too: %s", (format, secret) => {
  const { stdout: message } = run(`encrypt --password-env SECRET --format ${format}`, 'old secret', secret);
  expect(run('decrypt --key-env SECRET', message, secret)).toMatchObject(OPENED);
});
