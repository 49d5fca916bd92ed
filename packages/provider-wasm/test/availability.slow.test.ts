import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { chromiumTool, launchChromium } from '../../../test/support/chromium.ts';
import { describeWith } from '../../../test/support/outside.ts';
import { wasm } from '../src/index.ts';

const folder = fileURLToPath(new URL('.', import.meta.url));

/** Blowfish of eight zero bytes under eight zero bytes, from Schneier's test vectors. */
const ANSWER = '4ef997456198dd78';

const PROGRAM = `
  import { createLoom } from 'cipherloom';
  const loom = createLoom({ policy: 'legacy' });
  const cipher = loom.cipher({ cipher: 'Blowfish', mode: 'ECB', padding: 'none' }, new Uint8Array(8));
  const last = cipher.encrypt(new Uint8Array(2048)).subarray(-8);
  globalThis.result = {
    provider: cipher.provider,
    answer: Array.from(last, (byte) => byte.toString(16).padStart(2, '0')).join(''),
    reason: loom.explain('bf-cbc').providers.find(({ provider }) => provider === 'wasm').reason,
    ciphers: loom.list().filter(({ providers }) => providers.includes('wasm')).length,
  };`;

it('gives way to js in a Node without WebAssembly', () => {
  const args = ['--jitless', '--input-type=module', '-e', `${PROGRAM} console.log(JSON.stringify(result));`];
  const output = execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  expect(JSON.parse(output)).toEqual({
    provider: 'js',
    answer: ANSWER,
    reason: 'needs WebAssembly, which this runtime lacks',
    ciphers: 0,
  });
});

describeWith([chromiumTool], "on a browser's main thread", () => {
  let browser: Browser;
  let script: string;
  beforeAll(async () => {
    script = buildSync({ stdin: { contents: PROGRAM, resolveDir: folder }, bundle: true, write: false }).outputFiles[0]
      .text;
    browser = await launchChromium();
  }, 60_000);
  afterAll(() => browser?.close());

  async function resultUnder(sources) {
    const page = await browser.newPage();
    const policy = `<meta http-equiv="Content-Security-Policy" content="script-src ${sources}">`;
    await page.setContent(`${policy}<script>${script}</script>`);
    return page.evaluate('result');
  }

  it('starts every kernel synchronously', async () => {
    expect(await resultUnder("'unsafe-inline' 'wasm-unsafe-eval'")).toEqual({
      provider: 'wasm',
      answer: ANSWER,
      ciphers: new Set(wasm.ciphers.map(({ name }) => name)).size,
    });
  });

  it('gives way to js under a policy that forbids WebAssembly', async () => {
    const reason = expect.stringContaining('Content Security Policy');
    expect(await resultUnder("'unsafe-inline'")).toEqual({ provider: 'js', answer: ANSWER, reason, ciphers: 0 });
  });
});
