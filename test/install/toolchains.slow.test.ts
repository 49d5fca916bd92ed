// A stranger's project, installed from the git URL, under each tool with no config.
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../scripts/workspaces.ts';
import { chromiumTool, launchChromium } from '../support/chromium.ts';
import { describeWith, tool } from '../support/outside.ts';
import { expectRightAnswers } from './answers.ts';
import { installs, projectOf, runIn } from './installs.ts';

const project = projectOf('git');
const run = (command, env?) => runIn(project, command.split(' '), env);

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'cipherloom-bundle-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function bundle(command) {
  const folder = scratch();
  const { stdout, stderr } = await runIn(
    project,
    command.split(' ').map((word) => word.replace('OUT', folder)),
  );
  // A page that holds every provider is larger than webpack and Vite like.
  const complaints = `${stdout}${stderr}`.match(/^.*(WARNING|ERROR|externalized).*$/gm) ?? [];
  expect(complaints.filter((line) => !/size limit|performance recommendations/.test(line))).toEqual([]);
  return folder;
}

describeWith([installs], 'Node', () => {
  it.each(['by-import.mjs', 'by-require.cjs'])('runs %s where require cannot load an ES module', async (file) => {
    const { stdout, stderr } = await run(`node --no-experimental-require-module ${file}`);
    expect(stderr).toBe('');
    await expectRightAnswers(stdout);
  });

  it('holds both builds in one process', () => run('node both-builds.mjs'));

  it('survives 100 overlapping cold starts', async () => {
    for (let round = 0; round < 100; round += 4) {
      const starts = [0, 1, 2, 3].map((offset) => run(`node cold-start.mjs ${(round + offset) % 25}`));
      for (const { stdout } of await Promise.all(starts)) expect(stdout).toBe('An old secret, kept in Blowfish\n');
    }
  });
});

const RUNTIME_FLAGS = {
  // Node 22.0 to 22.2 also lack process.getBuiltinModule.
  'node22-early': ['--import', 'data:text/javascript,delete process.getBuiltinModule'],
  node24: [],
};

for (const [runtime, flags] of Object.entries(RUNTIME_FLAGS)) {
  const node = join(ROOT, '.runtimes', runtime);
  describeWith([installs, tool(`${runtime} (run .ci/runtimes.sh)`, node, '--version')], runtime, () => {
    it.each(['by-import.mjs', 'by-require.cjs'])('runs %s', async (file) =>
      expectRightAnswers((await runIn(project, [node, ...flags, file])).stdout),
    );
  });
}

const deno = join(ROOT, '.runtimes/deno');
describeWith([installs, tool('deno (run .ci/runtimes.sh)', deno, '--version')], 'Deno', () => {
  it('needs no permission', async () => {
    const { stdout } = await runIn(project, [deno, 'run', '--no-lock', 'by-import.mjs'], { DENO_NO_UPDATE_CHECK: '1' });
    await expectRightAnswers(stdout);
  });
});

describeWith([installs], 'test runners', () => {
  it.each([
    ['npx jest commonjs', {}],
    ['npx jest commonjs --env=jsdom', {}],
    ['npx jest module', { NODE_OPTIONS: '--experimental-vm-modules' }],
    ['npx vitest run module --globals', {}],
    ['npx vitest run module --globals --environment=jsdom', {}],
  ])('%s', async (command, env) => {
    const ANSWERS = join(scratch(), 'answers.json');
    await run(command, { ...env, ANSWERS });
    await expectRightAnswers(readFileSync(ANSWERS, 'utf8'));
  });
});

describeWith([installs], 'a bundle for Node, run away from node_modules', () => {
  const esbuild = 'npx esbuild --bundle --platform=node --outdir=OUT --entry-names=main';
  it.each([
    [`${esbuild} by-import.mjs --format=esm --out-extension:.js=.mjs`, 'main.mjs'],
    [`${esbuild} by-require.cjs --format=esm --out-extension:.js=.mjs --minify`, 'main.mjs'],
    [`${esbuild} by-import.mjs --format=cjs`, 'main.js'],
    [`${esbuild} by-require.cjs --format=cjs`, 'main.js'],
    ['npx webpack ./by-import.mjs --mode=production --target=node -o OUT', 'main.js'],
  ])('%s', async (command, file) => {
    await expectRightAnswers((await runIn(await bundle(command), ['node', file])).stdout);
  });
});

describeWith([installs, chromiumTool], 'a bundle in Chromium', () => {
  it.each([
    ['npx esbuild --bundle --outdir=OUT --entry-names=main by-import.mjs'],
    ['npx esbuild --bundle --outdir=OUT --entry-names=main by-require.cjs'],
    ['npx webpack ./by-import.mjs --mode=production -o OUT'],
    ['npx vite build --outDir OUT'],
  ])('%s', async (command) => {
    const folder = await bundle(command);
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    // Playwright answers every request itself, so the page needs no server.
    await page.route('**/*', (route) => {
      const { pathname } = new URL(route.request().url());
      return pathname === '/index.html' && !command.includes('vite')
        ? route.fulfill({ contentType: 'text/html', body: '<meta charset="utf-8"><script src="main.js"></script>' })
        : route.fulfill({ path: join(folder, pathname) });
    });
    const answers = new Promise<string>((resolve, reject) => {
      page.on('console', (message) => resolve(message.text())).on('pageerror', reject);
    });
    await page.goto('http://localhost/index.html');
    await expectRightAnswers(await answers, 'webcrypto');
  });
});

describeWith([installs], 'TypeScript 5, checking our declarations too', () => {
  it.each([
    ['typescript', 'commonjs', 'ts', 'js', '--esModuleInterop'],
    ['typescript', 'node16', 'cts', 'cjs', ''],
    ['typescript', 'node16', 'mts', 'mjs', ''],
    ['typescript', 'esnext', 'mts', 'mjs', '--moduleResolution bundler'],
    ['typescript-5.4', 'node16', 'mts', 'mjs', ''],
  ])('%s --module %s on a .%s file', async (compiler, module, source, output, flags) => {
    const name = `typed-${compiler}-${module}-${source}`;
    copyFileSync(join(project, 'typed.ts'), join(project, `${name}.${source}`));
    const options = `--strict --target es2022 --types node --module ${module} ${flags}`.trim();
    await run(`node node_modules/${compiler}/bin/tsc ${options} ${name}.${source}`);
    await expectRightAnswers((await run(`node ${name}.${output}`)).stdout);
  });

  it('compiles a provider and a mode written for the first release', async () => {
    const files = ['released.mts', 'results.mts'];
    for (const file of files) copyFileSync(join(ROOT, 'packages/cipherloom/test/types', file), join(project, file));
    await run(
      `node node_modules/typescript/bin/tsc --strict --noEmit --skipLibCheck --module node16 ${files.join(' ')}`,
    );
  });
});
