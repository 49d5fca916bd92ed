import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { describeWith, tool } from './support/outside.ts';

const LEGACY = '--openssl-legacy-provider';

function expectCurrent(...flags: string[]): void {
  const args = [...flags, '--import', 'tsx', 'scripts/cipher-table.ts', '--check'];
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
}

it('docs/reference/ciphers.md is what the registry gives', () => expectCurrent());

describeWith(
  [tool("Node's legacy OpenSSL provider", process.execPath, LEGACY, '-e', '0')],
  'docs/reference/ciphers.md',
  () => {
    it('is the same where OpenSSL offers more', () => expectCurrent(LEGACY));
  },
);
