// Builds the site into a temporary folder, serves it as `npm run playground` does, and opens it in Chromium.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { build, type PreviewServer, preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from '../../../test/support/chromium.ts';

export type Hosting = 'served' | 'file';

export interface Site {
  readonly folder: string;
  open(view: string, options?: BrowserContextOptions, hosting?: Hosting): Promise<Page>;
}

export function useSite(): Site {
  const folder = mkdtempSync(join(tmpdir(), 'playground-'));
  const config = {
    root: fileURLToPath(new URL('..', import.meta.url)),
    logLevel: 'warn',
    build: { outDir: folder, emptyOutDir: true },
  };
  const errors: Error[] = [];
  let server: PreviewServer;
  let browser: Browser;

  beforeAll(async () => {
    await build(config);
    server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(folder, { recursive: true });
  });

  return {
    folder,
    async open(view, options, hosting = 'served') {
      const page = await browser.newPage(options);
      page.setDefaultTimeout(90_000);
      page.on('pageerror', (error) => errors.push(error));
      const address = hosting === 'file' ? pathToFileURL(join(folder, 'index.html')) : server.resolvedUrls.local[0];
      await page.goto(`${address}#${view}`);
      return page;
    },
  };
}

/** The view's status, once it is no longer busy. */
export const settledStatus = (page: Page): Promise<string> =>
  page.getByRole('status').locator('.notice:not(.busy)').innerText();

export async function drop(page: Page, name: string, content: Uint8Array): Promise<void> {
  await page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, [...content]],
  );
}
