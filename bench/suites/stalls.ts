import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { chromiumTool, launchChromium } from '../../test/support/chromium.ts';
import type { Suite } from '../suite.ts';
import { measureStalls } from '../support/stall-jobs.ts';

type Stalls = Awaited<ReturnType<typeof measureStalls>>;

async function inChromium(): Promise<Stalls> {
  const entry = fileURLToPath(new URL('../support/stall-jobs.ts', import.meta.url));
  const [bundle] = buildSync({ entryPoints: [entry], bundle: true, globalName: 'jobs', write: false }).outputFiles;
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    // A page has `crypto.subtle` only at a secure address. This one is answered here, without a connection.
    await page.route('**/*', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
    await page.goto('http://localhost/');
    await page.addScriptTag({ content: bundle.text });
    return await page.evaluate('jobs.measureStalls()');
  } finally {
    await browser.close();
  }
}

export const suite: Suite = {
  title: 'The longest stall of the event loop',
  method:
    'The longest gap between two ticks of a 1 ms timer while an asynchronous call runs, after the code has been loaded.',
  async run(report, skip) {
    function reportAll(platform: string, stalls: Stalls): void {
      for (const [name, ours] of stalls)
        report({ name: `${name}, ${platform}`, unit: 'ms', ours, target: { atMost: 50 } });
    }
    reportAll('Node', await measureStalls());
    if (chromiumTool.present) reportAll('Chromium', await inChromium());
    else skip(`${chromiumTool.name} is not installed`);
  },
};
