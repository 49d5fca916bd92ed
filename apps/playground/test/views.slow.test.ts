import { describe, expect, it } from 'vitest';
import { chromiumTool } from '../../../test/support/chromium.ts';
import { describeWith } from '../../../test/support/outside.ts';
import { drop, settledStatus, useSite } from './site.ts';

const svg = (size: number, body = '') =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}">${body}</svg>`);

describeWith([chromiumTool], 'the playground', () => {
  const site = useSite();

  describe('Compare', () => {
    const backendsIn = async (page) =>
      (await page.getByRole('rowheader').allInnerTexts()).map((text) => text.split('\n')[0]).sort();

    it('measures the backends of the chosen cipher', async () => {
      const page = await site.open('compare');
      expect(await settledStatus(page)).toMatch(/All 5 backends agree.*AES-CBC/s);
      expect(await backendsIn(page)).toEqual(['forge', 'js', 'noble', 'wasm', 'webcrypto']);
      const speeds = await page.locator('.bar').allInnerTexts();
      expect(speeds.filter((text) => /[1-9]/.test(text))).toHaveLength(10);

      await page.getByRole('combobox', { name: 'Cipher' }).selectOption('Blowfish');
      expect(await settledStatus(page)).toMatch(/Both backends agree.*Blowfish-CBC/s);
      expect(await backendsIn(page)).toEqual(['js', 'wasm']);
      expect(await page.getByRole('checkbox', { name: 'noble has no Blowfish' }).isDisabled()).toBe(true);

      await page.getByRole('checkbox', { name: /^js/ }).uncheck();
      expect(await settledStatus(page)).toMatch(/nothing to compare/);
      await page.getByRole('checkbox', { name: /^wasm/ }).uncheck();
      expect(await settledStatus(page)).toMatch(/at least one/);
    });

    it('shows a backend that writes other bytes', async () => {
      const page = await site.open('compare');
      await settledStatus(page);
      await page.workers()[0].evaluate(() => {
        const importKey = crypto.subtle.importKey.bind(crypto.subtle);
        crypto.subtle.importKey = (format, key, ...rest) => importKey(format, key.toReversed(), ...rest);
      });
      await page.getByRole('button', { name: 'Measure again' }).click();
      expect(await settledStatus(page)).toMatch(/disagree/);
      const blamed = page.getByRole('row').filter({ hasText: 'writes a different ciphertext' });
      expect(await blamed.innerText()).toMatch(/^webcrypto/);
    });
  });

  describe('Why modes matter', () => {
    const card = (page, name) => page.getByRole('article', { name });
    const shows = (page, name, text) => card(page, name).getByText(text).waitFor();
    const pixels = (page, name, label) =>
      card(page, name)
        .getByRole('img', { name: label })
        .evaluate((canvas) => canvas.toDataURL());

    it('shows what each mode leaks and what a swap does', async () => {
      const page = await site.open('modes');
      expect(await card(page, 'ECB').innerText()).toMatch(/Patterns show.*2 blocks changed/s);
      expect(await card(page, 'CBC').innerText()).toMatch(/No block repeats.*4 blocks changed/s);
      expect(await card(page, 'CTR').innerText()).toMatch(/No block repeats.*2 blocks changed/s);
      expect(await card(page, 'GCM').innerText()).toMatch(/No block repeats.*Refused/s);
      const first = await pixels(page, 'ECB', 'Block 312 was');
      expect(await pixels(page, 'ECB', 'Block 1214 now')).toBe(first);
      expect(await pixels(page, 'CTR', 'Block 1214 now')).not.toBe(first);
    });

    it('moves the blocks by keyboard and by pointer', async () => {
      const page = await site.open('modes');
      await page.getByLabel('First block').press('End');
      await shows(page, 'CBC', '3 blocks changed');
      await page.getByLabel('Second block').press('End');
      await shows(page, 'GCM', 'Nothing changed');
      await page.getByRole('img', { name: 'The original picture' }).click({ position: { x: 10, y: 6 } });
      expect(await page.getByLabel('First block').inputValue()).toBe('42');
    });

    it("takes the user's picture, and keeps it when the next is refused", async () => {
      const page = await site.open('modes');
      const choose = (buffer, mimeType = 'image/svg+xml') =>
        page.getByLabel('Your own picture').setInputFiles({ name: 'picture', mimeType, buffer });
      const refusal = (text) => page.getByRole('status').getByText(text).waitFor();
      await choose(svg(300, '<rect width="150" height="300" fill="red"/>'));
      await shows(page, 'ECB', '1,598 of 1,600');
      await choose(svg(9000));
      await refusal('9000 × 9000 pixels');
      await choose(Buffer.alloc(20 * 2 ** 20 + 1), 'image/png');
      await refusal('up to 20 MiB');
      await drop(page, 'notes.txt', Buffer.from('no picture'));
      await refusal('cannot read it as a picture');
      expect(await card(page, 'ECB').innerText()).toContain('1,598 of 1,600');
    });
  });

  it.each([
    ['light', 1280],
    ['dark', 320],
  ])('is reached by keyboard, and fits, in %s at %i pixels', async (colorScheme, width) => {
    const page = await site.open('compare', { colorScheme, viewport: { width, height: 700 } });
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.getByRole('table').waitFor();
    expect(await overflow()).toBeLessThanOrEqual(0);

    await press('Tab', 'Enter');
    await page.getByRole('heading', { name: 'Open old data' }).waitFor();
    await page.getByRole('button', { name: 'OpenSSL' }).press('Enter');
    await page.getByRole('group', { name: 'Command' }).waitFor();
    expect(await overflow()).toBeLessThanOrEqual(0);

    await page.getByRole('link', { name: 'Modes' }).press('Enter');
    await page.getByRole('article', { name: 'GCM' }).waitFor();
    expect(await overflow()).toBeLessThanOrEqual(0);

    const red = await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor.match(/\d+/)[0]);
    expect(red > 128 ? 'light' : 'dark').toBe(colorScheme);
  });
});
