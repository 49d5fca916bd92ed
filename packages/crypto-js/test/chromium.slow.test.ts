import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, it, onTestFinished } from 'vitest';
import { chromiumTool, launchChromium } from '../../../test/support/chromium.ts';
import { describeWith } from '../../../test/support/outside.ts';
import { scenarios } from './scenarios.ts';

const SEEDS = 40;

const PAGE = `
  import ours from '@cipherloom/crypto-js';
  import theirs from 'crypto-js';
  import { transcript } from './scenarios.ts';
  const all = (C, name) => Array.from({ length: ${SEEDS} }, (_, seed) => JSON.stringify(transcript(C, name, 500 + seed)));
  globalThis.both = (name) => [all(ours, name), all(theirs, name)];
`;

describeWith([chromiumTool], 'in Chromium', () => {
  it('shows what crypto-js shows', async () => {
    const stdin = { contents: PAGE, resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
    const { outputFiles } = await build({ stdin, bundle: true, write: false });
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    for (const name of Object.keys(scenarios)) {
      const [ours, theirs] = await page.evaluate((scenario) => globalThis.both(scenario), name);
      expect(theirs).toHaveLength(SEEDS);
      expect(ours, name).toEqual(theirs);
    }
  });
});
