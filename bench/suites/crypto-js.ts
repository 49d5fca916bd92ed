import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { ROOT } from '../../scripts/workspaces.ts';
import { chromiumTool, launchChromium } from '../../test/support/chromium.ts';
import { perSecond, type Row, type Suite } from '../suite.ts';
import { JOBS, raceJob } from '../support/crypto-js-jobs.ts';

type Times = ReturnType<typeof raceJob>;

const toRow = (name: string, { ours, peer }: Times, ratio: number): Row => ({
  name,
  unit: 'ops/s',
  ours: perSecond(ours),
  peer: { name: 'crypto-js', value: perSecond(peer) },
  target: { ratio },
});

const PAGE = `
  import ours from '@cipherloom/crypto-js';
  import peer from 'crypto-js';
  import { JOBS, raceJob } from './bench/support/crypto-js-jobs.ts';
  globalThis.raceJob = (index) => raceJob(JOBS[index], ours, peer);
`;

async function runInChromium(report: (row: Row) => void): Promise<void> {
  const { outputFiles } = await build({ stdin: { contents: PAGE, resolveDir: ROOT }, bundle: true, write: false });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    for (const [index, { name }] of JOBS.entries()) {
      report(toRow(`${name}, Chromium`, await page.evaluate<Times>(`raceJob(${index})`), 1));
    }
  } finally {
    await browser.close();
  }
}

export const suite: Suite = {
  title: 'The stand-in for crypto-js',
  method:
    'Both libraries run the same calls, after a check that they agree. A round trip encrypts a string under a ' +
    'password, makes a string of the result, decrypts that and decodes it as UTF-8. PBKDF2 uses SHA-256.',
  async run(report, skip) {
    const require = createRequire(import.meta.url);
    const [ours, peer] = [require('@cipherloom/crypto-js'), require('crypto-js')];
    for (const job of JOBS) report(toRow(`${job.name}, Node`, raceJob(job, ours, peer), job.ratioOnNode));
    if (chromiumTool.present) await runInChromium(report);
    else skip(`${chromiumTool.name} is not installed`);
  },
};
