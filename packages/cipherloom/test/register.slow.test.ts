import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { describeWith } from '../../../test/support/outside.ts';
import { NODES } from './nodes.ts';

const cwd = mkdtempSync(join(tmpdir(), 'register-'));
afterAll(() => rmSync(cwd, { recursive: true }));
mkdirSync(join(cwd, 'node_modules'));
symlinkSync(fileURLToPath(new URL('..', import.meta.url)), join(cwd, 'node_modules/cipherloom'));

const MD4 = 'a448017aaf21d8525fc10ae87aa6729d';
const OLD_SECRET = '62a0c49d32ef9dc6e138ed0ea8fd9b5d';
const REQUIRE = ['--require', 'cipherloom/register'];

const FILES = {
  'named.mjs': `import crypto, { createHash } from 'node:crypto';
    const cipher = crypto.createCipher('bf', 'pässword');
    console.log(createHash('md4').update('abc').digest('hex'), cipher.update('an old secret', 'utf8', 'hex') + cipher.final('hex'));`,
  'removed.mjs': `import crypto, { createDecipher, Decipher } from 'crypto';
    const decipher = createDecipher('bf', 'pässword');
    console.log(decipher instanceof Decipher, crypto.createDecipher === createDecipher, decipher.update('${OLD_SECRET}', 'hex') + decipher.final());`,
  'password.cjs': `const { Cipher, createCipher, createDecipher } = require('crypto');
    for (const name of ['aes192', 'bf']) {
      const cipher = createCipher(name, 'pässword');
      cipher.end('an old secret');
      cipher.pipe(createDecipher(name, 'pässword')).toArray().then((parts) => console.log(cipher instanceof Cipher, parts.join('')));
    }`,
  'md4.cjs': `console.log(require('crypto').createHash('md4').update('abc').digest('hex'));`,
  'imported-first.mjs': `import { hash } from 'node:crypto';
    import 'cipherloom/register';
    console.log(hash('md4', 'abc'));`,
  'workers.mjs': `import 'cipherloom/register';
    import { once } from 'node:events';
    import { SHARE_ENV, Worker } from 'node:worker_threads';
    class Pooled extends Worker {}
    const nested = "new (require('worker_threads').Worker)('./md4.cjs', { execArgv: [], env: {} })";
    for (const args of [['./md4.cjs'], ['./md4.cjs', { execArgv: [], env: SHARE_ENV }], [nested, { eval: true }]]) {
      const worker = new Pooled(...args);
      if (!(worker instanceof Pooled && worker instanceof Worker)) process.exit(1);
      await once(worker, 'exit');
    }`,
  'inherits.cjs': `const { isMainThread, Worker } = require('worker_threads');
    require('cipherloom/register');
    if (isMainThread) new Worker(__filename);
    else console.log(process.noDeprecation, process.execArgv.includes('--no-deprecation'));`,
  'native.cjs': `const crypto = require('crypto');
    const { Hash, Cipheriv, createHash } = crypto;
    require('cipherloom/register');
    const once = crypto.createHash;
    import('cipherloom/register').then(() => {
      const made = [crypto.createHash('sha256'), crypto.createCipheriv('aes-128-ecb', Buffer.alloc(16), null)];
      console.log(
        made.map(Object.getPrototypeOf).every((prototype, at) => prototype === [Hash, Cipheriv][at].prototype),
        once !== createHash && once === crypto.createHash,
        Object.keys(require.cache).filter((file) => !/(native|register|loader)\\.cjs$/.test(file)).length,
      );
    });`,
  'library.mjs': `import { createLoom, hash } from 'cipherloom';
    import { RsaKey } from 'cipherloom/pubkey';
    const key = RsaKey.generate({ bits: 512, policy: 'legacy' });
    const padding = { padding: 'pkcs1' };
    console.log(
      createLoom().providersFor('bf-cbc').includes('node'),
      Buffer.from(hash('md4', 'abc')).toString('hex'),
      Buffer.from(key.decrypt(key.encrypt('hi', padding), padding)).toString(),
    );`,
  'fips.cjs': `const crypto = require('crypto');
    const before = { ...Object.getOwnPropertyDescriptors(crypto) };
    crypto.getFips = () => 1;
    require('cipherloom/register');
    const after = Object.getOwnPropertyDescriptors(crypto);
    console.log(Object.keys(after).filter((name) => after[name].value !== before[name]?.value).join());`,
  'traced.cjs': `const crypto = require('crypto');
for (const name of ['md4', 'md4', 'sha256']) crypto.createHash(name);
crypto.createDecipher('RC4', 'a secret');`,
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);

for (const node of NODES) {
  const start = (args, env = {}) => spawnSync(node.path, ['--no-deprecation', ...args], { cwd, env, encoding: 'utf8' });

  function printed(args, env = {}) {
    const { stdout, stderr, status } = start(args, env);
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
    return stdout.trim();
  }

  describeWith([node], `cipherloom/register on ${node.name}`, () => {
    it('is needed', () => {
      expect(start(['md4.cjs']).stderr).toMatch(/unsupported|not supported/);
    });

    it('cures named imports, however it is preloaded', () => {
      const answer = `${MD4} ${OLD_SECRET}`;
      expect(printed([...REQUIRE, 'named.mjs'])).toBe(answer);
      expect(printed(['--import', 'cipherloom/register', 'named.mjs'])).toBe(answer);
      expect(printed(['named.mjs'], { NODE_OPTIONS: REQUIRE.join(' ') })).toBe(answer);
    });

    it("makes streams of Node's class from a password", () => {
      expect(printed([...REQUIRE, 'password.cjs'])).toBe('true an old secret\ntrue an old secret');
    });

    it('restores removed imports where Node has hooks for it', () => {
      const hasHooks = printed(['-p', "typeof require('module').registerHooks"]) === 'function';
      if (hasHooks) expect(printed([...REQUIRE, 'removed.mjs'])).toBe('true true an old secret');
      else expect(start([...REQUIRE, 'removed.mjs']).stderr).toMatch(/does not provide an export named/);
    });

    it('cures a name that was imported before it', () => {
      expect(printed(['imported-first.mjs'])).toBe(MD4);
    });

    it('reaches worker threads, whatever flags they and the process have', () => {
      for (const flags of [[], REQUIRE, ['--max-old-space-size=200', '--title', 'app']]) {
        expect(printed([...flags, 'workers.mjs']).split('\n')).toEqual([MD4, MD4, MD4]);
      }
      expect(printed(['--max-old-space-size=200', 'inherits.cjs'])).toBe('true true');
    });

    it("patches once, returns Node's own objects, and loads nothing more for them", () => {
      expect(printed(['native.cjs'])).toBe('true true 0');
    });

    it("leaves the library's view of OpenSSL as it was", () => {
      expect(printed([...REQUIRE, 'library.mjs'])).toBe(`false ${MD4} hi`);
    });

    it('changes nothing when Node says that it is in FIPS mode', () => {
      expect(printed(['fips.cjs'])).toBe('getFips');
    });

    it('lists each weak algorithm once for each caller', () => {
      const { stderr } = start([...REQUIRE, 'traced.cjs'], { CIPHERLOOM_TRACE: '1' });
      expect(
        stderr
          .replace(/ at .*traced\.cjs:(\d+):.*/g, ', line $1')
          .trim()
          .split('\n'),
      ).toEqual([
        'cipherloom: md4, line 2',
        'cipherloom: createDecipher, a key from unsalted MD5, line 3',
        'cipherloom: rc4, line 3',
      ]);
    });
  });
}
