import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { DsaKey, RsaKey } from '../src/index.ts';

export const LEGACY = { policy: 'legacy' } as const;

export const data = (name: string): string => readFileSync(new URL(`data/${name}`, import.meta.url), 'utf8');

export const RSA_PEM = data('rsa-2048.pem');
export const DSA_PEM = data('dsa-2048.pem');
export const rsa = RsaKey.import(RSA_PEM);
export const legacyRsa = RsaKey.import(RSA_PEM, LEGACY);
export const dsa = DsaKey.import(DSA_PEM);
export const legacyDsa = DsaKey.import(DSA_PEM, LEGACY);

export const TINY = {
  n: 216457604585180710748301099018726389113n,
  e: 65537n,
  p: 15294921647876231099n,
  q: 14152253249053866587n,
};

export const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export function expectRefusal(call: () => unknown, code: string, message: RegExp): void {
  expect(call).toThrow(
    expect.objectContaining({ name: 'CipherloomError', code, message: expect.stringMatching(message) }),
  );
}

/** A folder for one test, and a way to run tools in it. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'pubkey-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const write = (name, content) => writeFileSync(join(cwd, name), content);
  const run = (command, ...args) => new Uint8Array(execFileSync(command, args, { cwd, stdio: 'pipe' }));
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    write,
    run,
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    openssl: (line) => run('openssl', ...line.split(' ')),
  };
}
