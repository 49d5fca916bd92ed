// The ways of opening and comparing, on a desktop and on a phone. SCREENSHOTS names a folder for pictures of each.
import { createCipheriv } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createLoom } from 'cipherloom';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import { chromiumTool } from '../../../test/support/chromium.ts';
import { describeWith } from '../../../test/support/outside.ts';
import { settledStatus, useSite } from './site.ts';

const TEXT = 'The quarterly report is attached, and the meeting has moved to Thursday.';
const key = seededBytes(32);

function encrypted(name, iv, data) {
  const cipher = createCipheriv(name, key, iv);
  return Buffer.concat([cipher.update(data), cipher.final(), ...(name.endsWith('gcm') ? [cipher.getAuthTag()] : [])]);
}

describeWith([chromiumTool], 'the playground', () => {
  const site = useSite();

  describe.each([1280, 360])('%i pixels wide', (width) => {
    let page: Page;
    const visit = async (view) => {
      page = await site.open(view, { viewport: { width, height: 800 } });
    };
    const plaintext = () => page.getByRole('group', { name: 'Plaintext' }).textContent();
    const press = async (name) => {
      await page.getByRole('button', { name }).click();
      return settledStatus(page);
    };
    async function paste(ciphertext, secret) {
      await visit('');
      await page.getByRole('textbox', { name: 'Ciphertext' }).fill(ciphertext);
      await page.getByLabel('Password or key').fill(secret);
    }
    async function look(name) {
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
      const folder = process.env.SCREENSHOTS;
      if (folder) await page.screenshot({ path: join(folder, `${name}-${width}.png`), fullPage: true });
    }

    it('starts on Open, takes a hex key and an IV as text, and lets the recipe be edited', async () => {
      await paste(encrypted('aes-256-cbc', 'an IV, as a text', TEXT).toString('base64'), hex(key));
      await page.getByLabel('IV, if').fill('an IV, as a text');
      expect(await press('Identify and open')).toMatch(/^Opened/);
      expect(await plaintext()).toBe(TEXT);

      await page.getByRole('button', { name: 'Edit recipe' }).click();
      const editor = page.getByLabel('Recipe, as JSON');
      await editor.fill(JSON.stringify({ ...JSON.parse(await editor.inputValue()), padding: 'none' }));
      expect(await press('Open with this recipe')).toMatch(/^Decrypted with your recipe/);
      expect(await plaintext()).toMatch(/048: 08 08 08 08 08 08 08 08 \.{8}$/);
      await look('edited');

      await page.getByLabel('IV, if').fill('another IV, text');
      expect(await press('Open with this recipe')).toMatch(/Move their values into your recipe/);
    });

    it('opens with a recipe written by hand, draws the layout, and offers binary data in hex and as a file', async () => {
      const [iv, data] = [seededBytes(12, 2), seededBytes(100, 3)];
      const message = Buffer.concat([iv, encrypted('aes-256-gcm', iv, data)]);
      await paste(message.toString('base64'), hex(key));
      await page.getByText('Write the recipe yourself').click();
      const recipe = {
        format: 'custom',
        cipher: 'aes-256-gcm',
        passwordEncoding: 'hex',
        layout: 'iv + ciphertext + tag',
      };
      await page.getByLabel('Recipe, as JSON').fill(JSON.stringify(recipe));
      await press('Open with this recipe');

      expect((await plaintext()).slice(5, 28).replaceAll(' ', '')).toBe(hex(data.subarray(0, 8)));
      const parts = await page.getByRole('list', { name: 'Layout' }).getByRole('listitem').allTextContents();
      expect(parts).toEqual(['IV 12 bytes', 'ciphertext 100 bytes', 'tag 16 bytes']);
      expect((await page.locator('.layout-bytes .part-tag').innerText()).replaceAll(' ', '')).toBe(
        hex(message.subarray(-16)),
      );
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('link', { name: 'Download' }).click(),
      ]);
      expect(hex(readFileSync(await download.path()))).toBe(hex(data));
      await look('binary');
    });

    it('draws the header and salt of an OpenSSL message, and leads to the install steps', async () => {
      await visit('open');
      await press('OpenSSL');
      const parts = await page.getByRole('list', { name: 'Layout' }).getByRole('listitem').allTextContents();
      expect(parts).toEqual(['header 8 bytes', 'salt 8 bytes', 'ciphertext 120 bytes']);
      await look('openssl');
      await page.getByRole('link', { name: 'install cipherloom' }).click();
      const command = await page.getByRole('group', { name: 'Install command' }).innerText();
      expect(readFileSync(new URL('../../../docs/guides/install.md', import.meta.url), 'utf8')).toContain(command);
      await look('install');
    });

    it('shows how far a search has come, and stops it on request', async () => {
      await paste(Buffer.concat([Buffer.from('Salted__'), seededBytes(72)]).toString('base64'), 'wrong');
      const [worker] = await Promise.all([page.waitForEvent('worker'), page.keyboard.press('Enter')]);
      await expect
        .poll(() => page.getByRole('progressbar').evaluate(({ value }) => value), { timeout: 60_000, interval: 20 })
        .toBeGreaterThan(0);
      const [status] = await Promise.all([press('Cancel'), worker.waitForEvent('close')]);
      expect(status).toMatch(/^Cancelled/);
    });

    it("encrypts the visitor's text on every backend, and gives a config that selects the winner", async () => {
      await visit('compare');
      await page.getByLabel('Your own text').fill('Grüße <b>from</b> a visitor');
      await settledStatus(page);
      const rows = page.locator('.hex-rows div');
      await rows.first().waitFor();
      const shown = Object.fromEntries(
        await rows.evaluateAll((all) => all.map(({ children }) => [...children].map((cell) => cell.textContent))),
      );
      const { key, IV, ...backends } = shown;
      const openssl = createCipheriv('aes-256-cbc', unhex(key), unhex(IV));
      const expected = hex(Buffer.concat([openssl.update('Grüße <b>from</b> a visitor'), openssl.final()]));
      expect(Object.values(backends)).toEqual(Array(5).fill(expected));

      const { prefer } = JSON.parse(await page.getByRole('group', { name: 'Config' }).innerText());
      const [first] = createLoom({ providers: Object.keys(backends).reverse(), prefer }).providersFor('aes-256-cbc');
      expect(await page.locator('#compare-result').innerText()).toContain(`${first} was the fastest`);
      await look('compare');
    });
  });
});
