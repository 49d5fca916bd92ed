// Runs the built command as a user would, away from this machine's settings.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const BIN = fileURLToPath(new URL('../bin/cipherloom.js', import.meta.url));

export const CLEAN_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(CIPHERLOOM_|NO_COLOR|FORCE_COLOR)/.test(name)),
);

/** A folder holding these files, removed when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'cipherloom-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  input?: string | Uint8Array;
}

/** `bytes` is standard output undecoded. */
export function cipherloom(args: string[], { cwd = folderWith(), env, input }: RunOptions = {}) {
  const options = { cwd, input, env: { ...CLEAN_ENV, ...env }, maxBuffer: 1 << 28, timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout };
}
