import { fileURLToPath } from 'node:url';
import { race } from '@cipherloom/conformance';
import { createLoom } from 'cipherloom';
import { buildSync } from 'esbuild';
import { seededBytes } from '../../test/support/bytes.ts';
import { chromiumTool, launchChromium } from '../../test/support/chromium.ts';
import { MIB, megabytesPerSecond, type Row, type Suite } from '../suite.ts';
import { warmAllocator } from '../support/classic-job.ts';
import { type Contest, contests, KEY, measure, type Peer } from '../support/modern-contests.ts';
import { botanSpeed } from '../support/native-peers.ts';
import { median } from '../support/statistics.ts';

function nodeContests(): Contest[] {
  const { chacha, xsalsa, xchacha, ctr, gcm, cbc } = contests('wasm');
  const openSsl = createLoom().cipher('chacha20-poly1305', KEY, { provider: 'node' });
  const shortNonce: Peer = ['our ChaCha20-Poly1305', (data, iv) => openSsl.encrypt(data, { iv: iv.subarray(12) })];
  return [chacha, xsalsa, { ...xchacha, peers: [...xchacha.peers, shortNonce], unlike: shortNonce[0] }, ctr, gcm, cbc];
}

async function inChromium(): Promise<Row[]> {
  const [script] = buildSync({
    entryPoints: [fileURLToPath(new URL('../support/modern-contests.ts', import.meta.url))],
    bundle: true,
    globalName: 'modern',
    external: ['node:*', 'crypto', 'fs', 'path'],
    logLevel: 'error',
    write: false,
  }).outputFiles;
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: script.text });
    // Not reported: the first contest also pays for growing the page's memory.
    await page.evaluate(`modern.measure(modern.contests().chacha, 'Chromium')`);
    const rows: Row[] = [];
    for (const id of Object.keys(contests())) {
      rows.push(...(await page.evaluate<Row[]>(`modern.measure(modern.contests().${id}, 'Chromium')`)));
    }
    return rows;
  } finally {
    await browser.close();
  }
}

function gcmAgainstBotan(name: string): Row | undefined {
  const cipher = createLoom().cipher({ cipher: name, mode: 'GCM' }, KEY);
  const [iv, output] = [seededBytes(12), seededBytes(MIB)];
  const sealed = cipher.encrypt(output, { iv });
  const open = (): unknown => cipher.decrypt(sealed, { iv, output });
  const [ours, botan]: number[][] = [[], []];
  for (let turn = 0; turn < 5; turn++) {
    const speed = botanSpeed(`${name}/GCM`, 60);
    if (speed === undefined) return undefined;
    botan.push(speed);
    ours.push(megabytesPerSecond(MIB, race({ open }, { turns: 1, turnMilliseconds: 60 }).open));
  }
  return {
    name: `${name}-GCM decrypt, Node, on \`${cipher.provider}\``,
    unit: 'MB/s',
    ours: median(ours),
    peer: { name: 'Botan', value: median(botan) },
    target: { ratio: 0.5 },
  };
}

export const suite: Suite = {
  title: 'Modern ciphers in Node and Chromium',
  method:
    'Synchronous encryption of 1 MiB into a fresh array, as the median of alternating turns. In Node, AES and ' +
    'ChaCha20-Poly1305 are pinned to `wasm`, as if there were no OpenSSL; all else is the default choice. ' +
    'Against Botan, both sides decrypt into memory that they already have.',
  async run(report, skip) {
    for (const contest of nodeContests()) {
      warmAllocator();
      for (const row of await measure(contest, 'Node')) report(row);
    }
    if (chromiumTool.present) for (const row of await inChromium()) report(row);
    else skip(`${chromiumTool.name} is not installed`);
    for (const name of ['Twofish', 'Serpent']) {
      const row = gcmAgainstBotan(name);
      if (row) report(row);
      else skip(`Botan is not installed, for ${name}-GCM`);
    }
  },
};
