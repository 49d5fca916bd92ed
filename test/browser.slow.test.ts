// The built packages, bundled for the browser and run on the main thread of real Chromium.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { chromiumTool, launchChromium } from './support/chromium.ts';
import { type Ask, expectConformance, itExchangesMessages, itGivesOpensslBytes } from './support/host.ts';
import { describeWith } from './support/outside.ts';

const PROVIDERS = ['webcrypto', 'wasm', 'noble', 'js', 'forge', 'tweetnacl'];

// With no alias, define or external, an import of a Node built-in fails this build.
const bundle = await build({
  entryPoints: [fileURLToPath(new URL('support/guest.mjs', import.meta.url))],
  bundle: true,
  platform: 'browser',
  globalName: 'guest',
  minify: true,
  write: false,
  metafile: true,
});

it('bundles for the browser with no polyfill', () => {
  const libraries = Object.keys(bundle.metafile.inputs)
    .filter((path) => !path.startsWith('(disabled)'))
    .flatMap((path) => path.match(/(?<=node_modules\/)(?!.*node_modules)[^/]+/) ?? []);
  expect(new Set(libraries)).toEqual(
    new Set(['@noble', '@scure', 'age-encryption', 'fflate', 'node-forge', 'tweetnacl']),
  );
  expect(bundle.warnings).toEqual([]);
});

describeWith([chromiumTool], 'Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  /** Playwright answers every request of this page itself, so its origin needs no server. */
  function pageAt(origin: string, scriptSources: string): Ask {
    let page: Page;
    beforeAll(async () => {
      page = await browser.newPage();
      const headers = { 'content-security-policy': `default-src 'none'; script-src ${scriptSources}` };
      await page.route('**/*', (route) =>
        route.request().url().endsWith('.js')
          ? route.fulfill({ contentType: 'text/javascript; charset=utf-8', body: bundle.outputFiles[0].text })
          : route.fulfill({ contentType: 'text/html', headers, body: '<script src="guest.js"></script>' }),
      );
      await page.goto(origin);
    });
    // Playwright's own calls are exempt from the policy, so the task starts from a timer of the page.
    return (...request) =>
      page.evaluate(async ([task, argument]) => {
        await new Promise((resolve) => setTimeout(resolve));
        return guest.tasks[task](argument);
      }, request);
  }

  describe('a secure page', () => {
    const ask = pageAt('http://localhost/', "'self' 'wasm-unsafe-eval'");

    it('has these default providers', async () => expect(await ask('defaults')).toEqual(PROVIDERS));

    it.each(PROVIDERS)('%s conforms in every cipher', async (name) => {
      const ciphers = await expectConformance(ask, name);
      expect(ciphers.filter(({ status }) => status !== 'passed')).toEqual([]);
    });

    itGivesOpensslBytes(ask);
    itExchangesMessages(ask);
  });

  describe('an insecure page that forbids WebAssembly', () => {
    const ask = pageAt('http://insecure.test/', "'self'");

    it('says why webcrypto and wasm stand aside', async () => {
      const reasonOf = async (spec, name) =>
        (await ask('explain', spec)).providers.find(({ provider }) => provider === name).reason;
      expect(await reasonOf('aes-256-gcm', 'webcrypto')).toMatch(/HTTPS/);
      expect(await reasonOf('bf-cbc', 'wasm')).toMatch(/wasm-unsafe-eval/);
    });

    itGivesOpensslBytes(ask);
    itExchangesMessages(ask, { hasSubtle: false });
  });
});
