import { execFileSync } from 'node:child_process';
import { createCipheriv, createHash, pbkdf2Sync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Encrypter } from 'age-encryption';
import CryptoJS from 'crypto-js';
import sjcl from 'sjcl';
import { expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { chromiumTool } from '../../../test/support/chromium.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { BIN } from '../../cli/test/run.ts';
import { drop, settledStatus, useSite } from './site.ts';

const PASSWORD = 'tr0ub4dor & "3"';
const TEXT = 'The quarterly report is attached, and the meeting has moved to Thursday.\n';
const sealed = (text: string): string => CryptoJS.AES.encrypt(text, PASSWORD).toString();

const shown = (page, name) => page.getByRole('group', { name }).textContent();

async function submit(page, password = PASSWORD, ciphertext?: string) {
  if (ciphertext !== undefined) await page.getByRole('textbox', { name: 'Ciphertext' }).fill(ciphertext);
  await page.getByLabel('Password').fill(password);
  await page.keyboard.press('Enter');
  return settledStatus(page);
}

describeWith([chromiumTool, tool('bash', 'bash', '--version')], 'Open', () => {
  const site = useSite();

  it.each([
    ['OpenSSL', 'Minutes, 3 March 2009'],
    ['CryptoJS', '"customer":1042'],
    ['SJCL', 'third flowerpot'],
    ['iv:ciphertext', 'Invoice 1042'],
  ])('opens the %s example, from a file with no server', async (name, text) => {
    const page = await site.open('open', {}, 'file');
    await page.getByRole('button', { name }).click();
    expect(await settledStatus(page)).toMatch(/^Opened/);
    expect(await shown(page, 'Plaintext')).toContain(text);
  });

  it('shows markup as text', async () => {
    const markup = `<h1>Title</h1><img src="x" onerror="document.title = 'ran'">${TEXT}`;
    const page = await site.open('open');
    await submit(page, PASSWORD, sealed(markup));
    expect(await shown(page, 'Plaintext')).toBe(markup);
    expect(await page.getByRole('group', { name: 'Plaintext' }).locator('*').count()).toBe(0);
  });

  it('gives a command and code that open a dropped file, whatever its name', async () => {
    const name = `-it's "$(echo a)" \`b\` \\ é.enc`;
    const content = Buffer.from(`\ufeff${sealed(TEXT).replace(/.{64}/g, '$&\r\n')}\r\n`, 'utf16le');
    writeFileSync(join(site.folder, name), content);
    const page = await site.open('open', { permissions: ['clipboard-read', 'clipboard-write'] });
    await drop(page, name, content);
    expect(await submit(page)).toMatch(/^Opened/);
    expect(await page.content()).not.toContain('tr0ub4dor');

    await page.getByRole('button', { name: 'Copy command' }).click();
    await page.getByRole('button', { name: 'Copied' }).waitFor();
    const command = await page.evaluate(() => navigator.clipboard.readText());
    const options = { cwd: site.folder, encoding: 'utf8', env: { ...process.env, PASSWORD, BIN } };
    const script = `npx() { shift; node "$BIN" "$@"; }; ${command} --password-env PASSWORD`;
    expect(execFileSync('bash', ['-c', script], options)).toBe(TEXT);

    // Imports resolve from the working folder, so the program moves to the file only after them.
    const program = `process.chdir(${JSON.stringify(site.folder)}); ${await shown(page, 'Code')} process.stdout.write(plaintext);`;
    const cwd = fileURLToPath(new URL('.', import.meta.url));
    expect(execFileSync(process.execPath, ['--input-type=module', '-e', program], { ...options, cwd })).toBe(TEXT);
  });

  it('uses an IV that was kept elsewhere', async () => {
    const iv = seededBytes(16);
    const cipher = createCipheriv('aes-256-cbc', createHash('sha256').update(PASSWORD).digest(), iv);
    const page = await site.open('open');
    await page.getByLabel('IV, if').fill(hex(iv));
    await submit(page, PASSWORD, Buffer.concat([cipher.update(TEXT), cipher.final()]).toString('base64'));
    expect(await shown(page, 'Plaintext')).toBe(TEXT);
  });

  it('takes a key as source code has it, and keeps it for an edited recipe', async () => {
    const [key, iv] = [seededBytes(32), seededBytes(12, 2)];
    const cipher = createCipheriv('aes-256-gcm', key, iv);
    const message = Buffer.concat([iv, cipher.update(TEXT), cipher.final(), cipher.getAuthTag()]).toString('base64');
    const page = await site.open('open');
    // Without the space in front, identify reads the key as pasted too, and either search may end first.
    expect(await submit(page, ` 0x${hex(key)} `, message)).toMatch(/^Opened/);
    expect(await page.locator('#open-others').innerText()).toContain('hex digits alone');

    await page.getByRole('button', { name: 'Edit recipe' }).click();
    await page.getByRole('button', { name: 'Open with this recipe' }).click();
    expect(await settledStatus(page)).toMatch(/^Decrypted with your recipe/);
    expect(await shown(page, 'Plaintext')).toBe(TEXT);
  });

  it.each([`0x${hex(seededBytes(32))}`, ' spaced '])('still takes %j as the password itself', async (password) => {
    const page = await site.open('open');
    expect(await submit(page, password, CryptoJS.AES.encrypt(TEXT, password).toString())).toMatch(/^Opened/);
    expect(await shown(page, 'Plaintext')).toBe(TEXT);
    expect(await page.getByLabel('Password').inputValue()).toBe(password);
  });

  it('guesses no iteration count past its bound, but takes one from the user or the message', async () => {
    const salt = seededBytes(8);
    const material = pbkdf2Sync(PASSWORD, salt, 20_000, 48, 'sha256');
    const cipher = createCipheriv('aes-256-cbc', material.subarray(0, 32), material.subarray(32));
    const message = Buffer.concat([Buffer.from('Salted__'), salt, cipher.update(TEXT), cipher.final()]);
    const page = await site.open('open');
    expect(await submit(page, PASSWORD, message.toString('base64'))).toMatch(/^No recipe opens it/);
    expect(await page.locator('#open-result').innerText()).toContain('up to 10,000');

    await page.getByText('Salt or iterations').click();
    await page.getByLabel('Iterations').fill('20000');
    expect(await submit(page)).toMatch(/^Opened/);
    expect(await shown(page, 'Plaintext')).toBe(TEXT);

    await page.getByLabel('Iterations').clear();
    expect(await submit(page, PASSWORD, sjcl.encrypt(PASSWORD, TEXT, { iter: 10_001 }))).toMatch(/^Opened/);
  });

  it('opens age, and says when the password is wrong', async () => {
    const writer = new Encrypter();
    writer.setPassphrase(PASSWORD);
    writer.setScryptWorkFactor(10);
    const page = await site.open('open');
    await drop(page, 'notes.age', await writer.encrypt(TEXT));
    await submit(page);
    expect(await shown(page, 'Plaintext')).toBe(TEXT);
    expect(await submit(page, 'wrong')).toMatch(/^No recipe opens it/);
    expect(await page.getByRole('group', { name: 'Plaintext' }).count()).toBe(0);
  });

  it('drops the search under a wrong password when the right one comes', async () => {
    const page = await site.open('open');
    await page.getByRole('textbox', { name: 'Ciphertext' }).fill(sealed(TEXT));
    await page.getByLabel('Password').fill('wrong');
    const [searching] = await Promise.all([page.waitForEvent('worker'), page.keyboard.press('Enter')]);
    const [status] = await Promise.all([submit(page), searching.waitForEvent('close')]);
    expect(status).toMatch(/^Opened/);
  });

  it('names what is missing or too large', async () => {
    const page = await site.open('open');
    expect(await submit(page)).toMatch(/empty/);
    expect(await submit(page, '', sealed(TEXT))).toMatch(/Give the password/);
    expect(await page.locator('#open-result').innerText()).toContain('Salted__');
    const buffer = Buffer.alloc(32 * 2 ** 20 + 1);
    writeFileSync(join(site.folder, 'large'), buffer);
    await page.getByLabel('Choose a file').setInputFiles(join(site.folder, 'large'));
    expect(await submit(page)).toMatch(/up to 32 MiB/);
  });
});
