// Published packages that a current Node breaks, run unchanged under the preload. They are installed from npm.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeWith } from '../../../test/support/outside.ts';
import { NODES } from './nodes.ts';

const PRELOAD = fileURLToPath(new URL('../dist/cjs/register.cjs', import.meta.url));

/** Each package, a program that uses it, and what that prints. The NTLM hashes are those of MS-NLMP, section 4.2.2. */
const DEPENDENTS = [
  ['ntlm@0.1.3', `console.log(require('ntlm').smbhash.nthash('Password'))`, 'A4F49C406510BDCAB6824EE7C30FD852'],
  [
    'httpntlm@1.7.7',
    `console.log(require('httpntlm').ntlm.create_LM_hashed_password('Password').toString('hex'))`,
    'e52cac67419a9a224a3b108f3fa6cb6d',
  ],
  [
    'cryptr@3.0.0',
    `const Cryptr = require('cryptr');
    console.log(new Cryptr('secret').decrypt('420eaee7a1560c5afb180b76aec89434'))`,
    'bacon',
  ],
  [
    'loader-utils@2.0.0',
    `console.log(require('loader-utils').getHashDigest(Buffer.from('message digest')))`,
    'd9130a8164549fe818874806e1c7014b',
  ],
  [
    'node-rsa@1.1.1',
    `const NodeRSA = require('node-rsa');
    const key = new NodeRSA({ b: 512 }, undefined, { encryptionScheme: 'pkcs1' });
    console.log(key.decrypt(key.encrypt('a message'), 'utf8'))`,
    'a message',
  ],
  [
    'webpack@4.46.0',
    `fs.writeFileSync('entry.js', 'console.log("bundled")');
    require('webpack')({ mode: 'none', entry: './entry.js' }, (error) => error || require('./dist/main.js'))`,
    'bundled',
  ],
];

const cwd = mkdtempSync(join(tmpdir(), 'dependents-'));
afterAll(() => rmSync(cwd, { recursive: true }));

beforeAll(() => {
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  const flags = ['--ignore-scripts', '--omit=optional', '--prefer-offline', '--no-audit', '--no-fund'];
  execFileSync('npm', ['install', ...flags, ...DEPENDENTS.map(([name]) => name)], { cwd, stdio: 'pipe' });
});

const run = (node, ...args) => spawnSync(node.path, args, { cwd, encoding: 'utf8' });

for (const node of NODES) {
  describeWith([node], `under the preload on ${node.name}`, () => {
    it.each(DEPENDENTS)('%s works', (_, program, answer) => {
      const { stdout, stderr } = run(node, '--require', PRELOAD, '-e', program);
      expect(stdout.trim(), stderr).toBe(answer);
    });
  });
}

describeWith(NODES, 'without the preload', () => {
  it.each(DEPENDENTS)('%s fails on some Node', (_, program) => {
    expect(NODES.some((node) => run(node, '-e', program).status !== 0)).toBe(true);
  });
});
