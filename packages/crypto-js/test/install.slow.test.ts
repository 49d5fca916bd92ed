// A project that has crypto-js in its tree adds one `overrides` entry, and goes on working under each tool.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import original from 'crypto-js';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../../scripts/workspaces.ts';
import { chromiumTool, launchChromium } from '../../../test/support/chromium.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import answersOf from './project/answers.cjs';

const ANSWERS = answersOf(original);
const INSTALL = 'npm install --prefer-offline --ignore-scripts --no-audit --no-fund';
const inBin = (name) => join(ROOT, 'node_modules/.bin', name);

// `npm run` leaves these, and they would tie the project to the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_config_(local_prefix|workspaces?)|NODE_OPTIONS)$/.test(name)),
);

describeWith([tool('the npm registry', 'npm', 'view', 'crypto-js@4.2.0', 'version')], 'the override', () => {
  let folder: string;
  let project: string;
  let untouched: string;
  let tarball: string;
  let before: { libraries: string[]; root: string; written: string[] };
  let after: typeof before & { opened: unknown };
  let openedByOriginal: unknown;

  async function run(command, cwd = project) {
    const [file, ...args] = Array.isArray(command) ? command : command.split(' ');
    const { stdout } = await promisify(execFile)(file, args, { cwd, env: { ...env, ANSWERS } }).catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
    return stdout.trim();
  }

  const dependents = async (cwd, stored?) =>
    JSON.parse(await run(['node', 'dependents.mjs', ...(stored ? [JSON.stringify(stored)] : [])], cwd));

  /** A copy of the project, installed with this manifest. */
  async function install(name, change) {
    const cwd = join(folder, name);
    cpSync(new URL('project', import.meta.url), cwd, { recursive: true });
    const manifest = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8'));
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ ...manifest, ...change }));
    await run(INSTALL, cwd);
    return cwd;
  }

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'cipherloom-crypto-js-'));
    const packed = await run(
      ['npm', 'pack', '--silent', '--pack-destination', folder],
      join(ROOT, 'packages/crypto-js'),
    );
    tarball = join(folder, packed);
    untouched = await install('untouched', { devDependencies: {} });
    project = await install('project', { overrides: { 'crypto-js': `file:${tarball}` } });
    before = await dependents(untouched);
    after = await dependents(project, before.written);
    openedByOriginal = (await dependents(untouched, after.written)).opened;
  }, 600_000);

  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it('replaces crypto-js in three published packages, whose data then opens both ways', () => {
    expect(before.libraries).toEqual(Array(3).fill('crypto-js'));
    expect(after.libraries).toEqual(Array(3).fill('@cipherloom/crypto-js'));
    expect(after.root).toBe(before.root);
    const state = { customer: 1042, name: 'Zoë 😀' };
    expect([after.opened, openedByOriginal]).toEqual([
      [state, state],
      [state, state],
    ]);
  });

  it('works by a relative path too, in a project that is already installed', async () => {
    cpSync(tarball, join(untouched, 'vendor/stand-in.tgz'));
    const entries = 'dependencies.crypto-js=file:vendor/stand-in.tgz overrides.crypto-js=$crypto-js';
    await run(`npm pkg set ${entries}`, untouched);
    await run(INSTALL, untouched);
    expect((await dependents(untouched)).libraries).toEqual(after.libraries);
  });

  it('passes publint, and ships the licence of the code that it copies in', async () => {
    await run([inBin('publint'), 'run', tarball, '--strict']);
    const notices = readFileSync(join(project, 'node_modules/crypto-js/dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
    expect(notices).toMatch(/^@noble\/hashes [\d.]+\s+The MIT License/);
  });

  it.each(['by-import.mjs', 'by-require.cjs'])('runs %s where require cannot load an ES module', async (file) => {
    expect(await run(`node --no-experimental-require-module ${file}`)).toBe(ANSWERS);
  });

  it.each(['node', 'jsdom'])('passes in Jest with the %s environment', (name) => run(`npx jest --env=${name}`));

  it.each(['--module nodenext', '--module esnext --moduleResolution bundler', '--module commonjs'])(
    'has the types of @types/crypto-js under %s',
    (flags) => run(`npx tsc typed.ts --noEmit --strict --esModuleInterop --lib es2022 --types crypto-js ${flags}`),
  );

  /** Away from node_modules, so that it has to be whole. */
  async function bundle(command, name) {
    const out = mkdtempSync(join(folder, 'bundle-'));
    await run(command.split(' ').map((word) => (word === 'esbuild' ? inBin(word) : word.replace('OUT', out))));
    return join(out, name);
  }

  it.each([
    ['esbuild by-import.mjs --bundle --platform=node --format=esm --outfile=OUT/main.mjs', 'main.mjs'],
    ['esbuild by-require.cjs --bundle --platform=node --format=esm --minify --outfile=OUT/main.mjs', 'main.mjs'],
    ['esbuild by-import.mjs --bundle --platform=node --format=cjs --outfile=OUT/main.cjs', 'main.cjs'],
  ])('runs on Node after %s', async (command, name) => {
    expect(await run(['node', await bundle(command, name)])).toBe(ANSWERS);
  });

  /** The first line that the page prints. A warning is a line too. */
  async function printedBy(load) {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const printed = new Promise((resolve, reject) => {
      page.on('console', (message) => message.type() !== 'debug' && resolve(message.text())).on('pageerror', reject);
    });
    return (await Promise.all([printed, load(page)]))[0];
  }

  describeWith([chromiumTool], 'in Chromium', () => {
    it.each([
      'esbuild by-import.mjs --bundle --minify --outfile=OUT/main.js',
      // As from a bundler that ignores the `browser` field.
      'esbuild by-require.cjs --bundle --platform=neutral --format=iife --outfile=OUT/main.js',
      'npx webpack ./by-import.mjs --mode=production --fail-on-warnings -o OUT',
      // It does not read `exports`.
      'npx browserify by-require.cjs -o OUT/main.js',
    ])('runs after %s', async (command) => {
      const content = readFileSync(await bundle(command, 'main.js'), 'utf8');
      expect(await printedBy((page) => page.addScriptTag({ content }))).toBe(ANSWERS);
    });

    const SERVERS = {
      'dev server': async (config) => (await createServer(config)).listen(),
      build: (config) => build(config).then(() => preview(config)),
    };

    it.each(Object.keys(SERVERS))("runs every form of import through Vite's %s", async (name) => {
      const address = { host: '127.0.0.1', port: 0 };
      const server = await SERVERS[name]({ root: project, logLevel: 'error', server: address, preview: address });
      onTestFinished(() => server.close());
      const printed = await printedBy((page) => page.goto(server.resolvedUrls.local[0]));
      expect(printed).toBe(original.HmacSHA256('text', 'key').toString());
    });

    it('runs from one file without a bundler, as a script and as an ES module', async () => {
      const inPackage = (name) => readFileSync(join(project, 'node_modules/crypto-js', name), 'utf8');
      const printed = await printedBy(async (page) => {
        await page.addScriptTag({ content: inPackage('crypto-js.js') });
        const url = `data:text/javascript,${encodeURIComponent(inPackage('crypto-js.mjs'))}`;
        const content = `
          import * as named from ${JSON.stringify(url)};
          console.log([CryptoJS, named.default, named].map(${answersOf}).join());`;
        await page.addScriptTag({ type: 'module', content });
      });
      expect(printed).toBe(Array(3).fill(ANSWERS).join());
    });
  });
});
