import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadConfig } from '../src/node.ts';

const FOUND = 'cipherloom.config.json';

function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'cipherloom-config-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(join(folder, name), raw ? content : JSON.stringify(content));
  }
  return folder;
}

const load = (files, options = {}) => loadConfig({ cwd: folderWith(files), env: {}, ...options });
const refusal = (text, code = 'INVALID_CONFIG') => ({ code, message: expect.stringContaining(text) });

describe('sources', () => {
  const saved = { providers: ['forge', 'js'], prefer: { DES: 'js', AES: 'forge' }, policy: 'legacy' };
  const env = { CIPHERLOOM_PROVIDERS: ' js, noble ', CIPHERLOOM_POLICY: 'fips\r' };

  it('refuses an environment that is no object', async () => {
    await expect(load({}, { env: null })).rejects.toMatchObject(refusal('"env"'));
  });

  it('gives an empty config when nothing is set', async () => {
    expect(await load({}, { env: { CIPHERLOOM_PROVIDERS: '', CIPHERLOOM_POLICY: '' } })).toStrictEqual({});
  });

  it('reads the file in the folder, but not one above it', async () => {
    const cwd = folderWith({ [FOUND]: { $schema: 'x', ...saved }, 'inner/empty': '' });
    expect(await loadConfig({ cwd, env: {} })).toStrictEqual(saved);
    expect(await loadConfig({ cwd: join(cwd, 'inner'), env: {} })).toStrictEqual({});
  });

  it('reads a named file instead of the found one', async () => {
    expect(await load({ [FOUND]: saved, 'a.json': { policy: 'safe' } }, { file: 'a.json' })).toEqual({
      policy: 'safe',
    });
  });

  it('lets the environment beat the file, and drops preferences that it rules out', async () => {
    const expected = { providers: ['js', 'noble'], prefer: { DES: 'js' }, policy: 'fips' };
    expect(await load({ [FOUND]: saved }, { env })).toEqual(expected);
  });

  it('lets overrides beat the environment, key by key', async () => {
    const overrides = { providers: ['forge'], policy: undefined };
    const expected = { providers: ['forge'], prefer: { AES: 'forge' }, policy: 'fips' };
    expect(await load({ [FOUND]: saved }, { env, overrides })).toEqual(expected);
    expect(await load({}, { env, overrides: { policy: 'safe' } })).toMatchObject({ policy: 'safe' });
  });

  const text = JSON.stringify(saved, null, 2).replaceAll('\n', '\r\n');
  it.each([
    ['CRLF', text],
    ['UTF-8 with a BOM', `\ufeff${text}`],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 without a BOM', Buffer.from(`\r\n${text}`, 'utf16le')],
  ])('reads %s', async (_, content) => {
    expect(await load({ [FOUND]: content })).toEqual(saved);
  });
});

describe('refusals', () => {
  it.each([
    [{ [FOUND]: { polcy: 'safe' } }, {}, 'Did you mean "policy"?'],
    [{ [FOUND]: { policy: 'legasy' } }, {}, `${FOUND}: Unknown policy`],
    [{}, { env: { CIPHERLOOM_POLICY: 'none' } }, 'CIPHERLOOM_POLICY: Unknown policy'],
    [{}, { file: 'absent.json' }, 'absent.json: no such file'],
    [{}, { file: '.' }, 'it is a folder'],
    [{}, { file: 7 }, 'must be paths'],
    [{}, { path: 'a.json' }, 'Unknown key "path"'],
    [{}, { overrides: { provider: 'js' } }, 'Did you mean "providers"?'],
    [{}, { overrides: { providers: 'js' } }, 'must be a list'],
  ])('%j with %j says: %s', async (files, options, text) => {
    await expect(load(files, options)).rejects.toMatchObject(refusal(text));
  });

  it('stops reading past 1 MiB', async () => {
    expect(await load({ [FOUND]: '{}'.padEnd(1 << 20) })).toEqual({});
    await expect(load({ [FOUND]: '{}'.padEnd((1 << 20) + 1) })).rejects.toMatchObject(refusal('1 MiB', 'LIMIT'));
  });

  it.each([
    ['{\r\n  "policy": hunter2\r\n}', 'line 2, column 13'],
    ['{\n  "providers": ["hunter2",]\n}', 'line 2, column 27'],
    ['{"policy": "hunter2",\n}', 'line 2, column 1'],
    ['{} hunter2', 'line 1, column 4'],
    ['hunter2 at position 99', 'line 1, column 1'],
    ['{"policy": "hunter2', 'it ends too soon'],
    ['\n', 'it is empty'],
  ])('places the fault in %j without quoting it', async (content, place) => {
    const error = await load({ [FOUND]: content }).catch((error) => error);
    expect(error.message).toMatch(new RegExp(`not valid JSON: (see )?${place}$`));
    expect(`${error.stack}${error.cause}`).not.toContain('hunter2');
  });
});

describe('provider modules', () => {
  const mine = "{ name: 'mine', blocks: [] }";
  const names = ({ providers }) => providers.map((one) => (typeof one === 'string' ? one : `<${one.name}>`));
  const files = {
    'etc/a.json': { providers: ['node', { module: './mine.mjs' }] },
    'etc/mine.mjs': `export default ${mine};`,
  };

  it('loads one beside a named file, and lets a flag or the environment pick it', async () => {
    const file = 'etc/a.json';
    expect(names(await load(files, { file }))).toEqual(['node', '<mine>']);
    expect(names(await load(files, { file, overrides: { providers: ['mine', 'js'] } }))).toEqual(['<mine>', 'js']);
    expect(names(await load(files, { file, env: { CIPHERLOOM_PROVIDERS: 'mine' } }))).toEqual(['<mine>']);
  });

  it('runs nothing for a file that was only found, or for the environment', async () => {
    const trap = { 'trap.mjs': 'globalThis.trapRan = true;' };
    const found = { ...trap, [FOUND]: { providers: [{ module: './trap.mjs' }] } };
    await expect(load(found)).rejects.toMatchObject(refusal('--config'));
    expect(await load(trap, { env: { CIPHERLOOM_PROVIDERS: './trap.mjs' } })).toEqual({ providers: ['./trap.mjs'] });
    expect(globalThis.trapRan).toBeUndefined();
    await expect(load(found, { file: FOUND })).rejects.toMatchObject(refusal('is not a provider'));
    expect(globalThis.trapRan).toBe(true);
  });

  // In Node itself, because the test runner has a module loader of its own.
  it.each([
    ['CommonJS', {}, `module.exports = Object.freeze({ mine: ${mine} });`],
    ['an ES module', { type: 'module', exports: './index.js' }, `export const mine = ${mine};`],
    ['import-only', { type: 'module', exports: { import: './index.js' } }, `export const mine = ${mine};`],
  ])('finds a package beside the file: %s', (_, manifest, source) => {
    const cwd = folderWith({
      'etc #1/a.json': { providers: [{ module: 'theirs', export: 'mine' }] },
      'etc #1/node_modules/theirs/package.json': manifest,
      'etc #1/node_modules/theirs/index.js': source,
    });
    const script = `import { loadConfig } from '${new URL('../dist/esm/node.js', import.meta.url)}';
      console.log((await loadConfig({ file: 'etc #1/a.json', env: {} })).providers[0].name);`;
    const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd, encoding: 'utf8' });
    expect(stdout).toBe('mine\n');
  });

  it.each([
    [`export const mine = ${mine};`, 'Set "export" to "mine"'],
    ['throw new Error("no hardware");', 'Cannot load "./mine.mjs": no hardware'],
  ])('explains a module that says %s', async (source, text) => {
    const loading = load({ ...files, 'etc/mine.mjs': source }, { file: 'etc/a.json' });
    await expect(loading).rejects.toMatchObject(refusal(text));
  });
});

it('accepts exactly the files that the schema accepts', async () => {
  const validate = new Ajv().compile(
    JSON.parse(readFileSync(new URL('../config.schema.json', import.meta.url), 'utf8')),
  );
  const junk = fc.constantFrom(null, 0, true, '', [], [1], { odd: 1 });
  const mostly = (good) => fc.oneof({ arbitrary: good, weight: 5 }, junk);
  const some = (shape) => fc.record(shape, { requiredKeys: [] });
  const name = mostly(fc.constant('js'));
  const entry = some({ module: mostly(fc.constant('./mine.mjs')), export: mostly(fc.constant('default')) });
  const config = some({
    $schema: name,
    providers: mostly(fc.array(fc.oneof(name, entry), { maxLength: 2 })),
    prefer: mostly(some({ DES: name })),
    policy: mostly(fc.constantFrom('safe', 'legacy', 'fips', 'SAFE')),
  });
  const cwd = folderWith({ 'mine.mjs': "export default { name: 'mine', blocks: [] };" });
  const seen = { true: 0, false: 0 };
  const agree = async (content) => {
    writeFileSync(join(cwd, FOUND), JSON.stringify(content));
    const code = await loadConfig({ cwd, file: FOUND, env: {} }).then(
      () => 'accepted',
      (error) => error.code,
    );
    expect(code).toBe(validate(content) ? 'accepted' : 'INVALID_CONFIG');
    seen[code === 'accepted']++;
  };
  await fc.assert(fc.asyncProperty(mostly(config), agree), { seed: 2, numRuns: 600 });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(100);
});
