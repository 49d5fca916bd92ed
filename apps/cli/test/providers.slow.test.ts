// The commands that inspect providers: list, explain, compare and conformance.
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { cipherloom, folderWith } from './run.ts';

/** A folder whose mine.json loads a provider that merely copies its input, under this cipher's name. */
const withCopier = (name, files = {}) =>
  folderWith({
    'mine.json': JSON.stringify({ providers: ['node', 'noble', { module: './mine.mjs' }] }),
    'mine.mjs': `const copy = (input, output) => output.set(input);
      export default { name: 'mine', blocks: [{ name: '${name}', blockSize: 16, keySizes: [32], defaultRounds: 10,
        create: () => ({ encryptBlocks: copy, decryptBlocks: copy }) }] };`,
    ...files,
  });

it('lists ciphers with their providers', () => {
  const { stdout } = cipherloom(['list', '--provider', 'forge,js']);
  expect(stdout).toMatch(/^DES_EDE +8 +16 or 24 +weak +forge, js$/m);
  expect(stdout).toMatch(/^Blowfish +8 +1 to 72 +weak +js$/m);
});

it('list says so when the policy leaves nothing', () => {
  const { stdout } = cipherloom(['list', '--provider', 'js', '--policy', 'fips']);
  expect(stdout).toBe('No configured provider serves any cipher under the fips policy.\n');
});

describe('explain', () => {
  it('gives a verdict for each provider, and the way past the policy', () => {
    const args = ['explain', 'DESede/CBC/PKCS5Padding', '--provider', 'tweetnacl,js'];
    const { status, stdout } = cipherloom(args);
    expect(status).toBe(0);
    expect(stdout).toMatch(/tweetnacl +cannot +has no DES_EDE\n +js +serves/);
    expect(stdout).toContain('--policy legacy');
    expect(cipherloom([...args, '--policy', 'legacy']).stdout).not.toContain('Decrypts only');
  });

  it('takes a spec as JSON', () => {
    const { stdout } = cipherloom(['explain', '{"cipher":"aes","mode":"gcm","tagLength":12}', '--json']);
    expect(JSON.parse(stdout)).toMatchObject({ provider: 'node', description: { cipher: 'AES', tagLength: 12 } });
  });

  it('fails when nobody serves', () => {
    const { status, stdout } = cipherloom(['explain', 'aes-256-gcm', '--policy', 'fips', '--provider', 'noble']);
    expect(status).toBe(1);
    expect(stdout).toContain('is not in FIPS mode');
  });
});

describe('compare', () => {
  it('reaches every built-in provider by default, old ciphers included', () => {
    const cwd = folderWith({ data: seededBytes(1001) });
    const { status, stdout } = cipherloom(['compare', '--file', 'data', '--json'], { cwd });
    const { agree, bytes, comparisons } = JSON.parse(stdout);
    expect({ status, agree, bytes }).toEqual({ status: 0, agree: true, bytes: 1001 });
    const reached = comparisons.flatMap(({ providers }) => providers.map(({ provider }) => provider));
    expect(new Set(reached)).toEqual(new Set(JSON.parse(cipherloom(['list', '--json']).stdout).providers));
  });

  it('fails on a disagreement, and marks who differs', () => {
    const { status, stdout, stderr } = cipherloom(['compare', 'aes-256-cbc', '--config', 'mine.json'], {
      cwd: withCopier('AES'),
    });
    expect({ status, stderr }).toEqual({ status: 1, stderr: 'error: The providers disagree on AES-256-CBC\n' });
    expect(stdout).toMatch(/^node .*✓.*\nnoble .*✓.*\nmine .*✗/m);
    expect(stdout).toContain('█');
  });

  it('claims no agreement for a lone provider', () => {
    const { status, stdout } = cipherloom(['compare', '--provider', 'tweetnacl']);
    expect(status).toBe(0);
    expect(stdout).toContain('nothing to agree with');
    expect(stdout).not.toContain('✓');
  });

  it.each([
    [0, 'is empty'],
    [(16 << 20) + 1, 'up to 16 MiB'],
  ])('refuses a file of %i bytes', (length, text) => {
    const cwd = folderWith({ data: new Uint8Array(length) });
    const expected = { status: 1, stdout: '', stderr: expect.stringContaining(text) };
    expect(cipherloom(['compare', '--file', 'data'], { cwd })).toMatchObject(expected);
  });
});

describe('compare --save', () => {
  /** Two providers that only copy: `slow` has no tables and waits, `quick` has tables. */
  const TOYS = `const toy = (name, technique, wait) => {
      const copy = (input, output) => {
        for (const end = performance.now() + wait; performance.now() < end; );
        output.set(input);
      };
      const create = () => ({ encryptBlocks: copy, decryptBlocks: copy });
      return { name, blocks: [{ name: 'Toy', blockSize: 16, keySizes: [16], defaultRounds: 1, technique, create }] };
    };
    export const slow = toy('slow', 'table-free', 5), quick = toy('quick', 'tables', 0);`;

  it('moves to tables only when told, and edits the file behind a link in place', () => {
    const providers = JSON.stringify(['slow', 'quick'].map((name) => ({ module: './toys.mjs', export: name })));
    const config = (name) =>
      Buffer.from(`\ufeff{\r\n\t"prefer": {"toy":"${name}"},\r\n\t"providers": ${providers}\r\n}`, 'utf16le');
    const cwd = folderWith({ 'toys.mjs': TOYS, 'real.json': config('slow') });
    const real = join(cwd, 'real.json');
    const { mode } = statSync(real);
    symlinkSync(real, join(cwd, 'link.json'));
    const args = ['compare', 'toy-ctr', '--size', '1k', '--save', '--config', 'link.json'];

    const { stdout } = cipherloom(args, { cwd });
    expect(stdout).toMatch(/^slow +composed +table-free .*\nquick +composed +tables /m);
    expect(stdout).toMatch(/Skipped quick.*--allow-tables/);
    expect(readFileSync(real)).toEqual(config('slow'));

    expect(JSON.parse(cipherloom([...args, '--allow-tables', '--json'], { cwd }).stdout)).toMatchObject({
      bytes: 1024,
      saved: { changed: true, choices: [{ cipher: 'Toy', provider: 'quick', before: 'slow' }] },
    });
    expect(readFileSync(real)).toEqual(config('quick'));
    expect([statSync(real).mode, lstatSync(join(cwd, 'link.json')).isSymbolicLink()]).toEqual([mode, true]);
  });

  it('creates a config file that the next command follows', () => {
    const cwd = folderWith();
    expect(cipherloom(['compare', 'bf-cbc', '--size', '200', '--save'], { cwd }).status).toBe(0);
    const { provider } = JSON.parse(cipherloom(['explain', 'bf-cbc', '--json'], { cwd }).stdout);
    expect(JSON.parse(readFileSync(join(cwd, 'cipherloom.config.json'), 'utf8'))).toEqual({
      prefer: { Blowfish: provider },
    });
  });

  it('saves nothing when the providers disagree on any cipher', () => {
    const cwd = withCopier('AES');
    const before = readFileSync(join(cwd, 'mine.json'));
    const args = ['compare', 'chacha20-poly1305', 'aes-256-cbc', '--size', '64', '--save', '--config', 'mine.json'];
    expect(cipherloom(args, { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Nothing was saved'),
    });
    expect(readFileSync(join(cwd, 'mine.json'))).toEqual(before);
  });

  it.each([['--size 0 --save'], ['--size 17m --save'], ['--size 1 --file x --save'], ['--allow-tables']])(
    'refuses %s',
    (flags) => {
      const cwd = folderWith();
      expect(cipherloom(['compare', ...flags.split(' ')], { cwd })).toMatchObject({ status: 2, stdout: '' });
      expect(readdirSync(cwd)).toEqual([]);
    },
  );
});

describe('conformance', () => {
  const mine = ['conformance', 'mine', '--config', 'mine.json'];

  it('passes a built-in provider', () => {
    const { status, stdout } = cipherloom(['conformance', 'tweetnacl', '--verbose']);
    expect(status).toBe(0);
    expect(stdout).toMatch(/XSalsa20-Poly1305 +whole +passed +held to known answers, wasm, noble/);
  });

  it('fails a wrong one', () => {
    const { status, stdout } = cipherloom([...mine, '--json'], { cwd: withCopier('AES') });
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({ ok: false, reports: [{ ciphers: [{ status: 'failed' }] }] });
  });

  it('passes an unknown cipher only with answers', () => {
    const block = 'ab'.repeat(16);
    const answers = [{ cipher: 'Copy', key: block + block, plaintext: block, ciphertext: block }];
    const cwd = withCopier('Copy', { 'answers.json': `\ufeff${JSON.stringify(answers)}` });
    expect(cipherloom(mine, { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining('--answers') });
    expect(cipherloom([...mine, '--answers', 'answers.json'], { cwd })).toMatchObject({ status: 0 });
  });

  it('suggests a name', () => {
    const expected = { status: 2, stderr: expect.stringContaining('Did you mean "forge"?') };
    expect(cipherloom(['conformance', 'froge'])).toMatchObject(expected);
  });
});
