import { spawnSync } from 'node:child_process';
import { createCipheriv, createHash } from 'node:crypto';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Suite } from '../suite.ts';

const BIN = fileURLToPath(new URL('../../apps/cli/bin/cipherloom.js', import.meta.url));
const PASSWORD = 'benchmark password';
const ROWS_PER_WRITE = 10_000;
/** Makes the command print its own peak memory, in KiB, as it exits. */
const REPORT_MEMORY = `data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))`;

/** What Node's removed `createCipher('aes-128-cbc', password)` wrote, which derives one key for all values. */
function oldEncryptor(): (value: string) => string {
  const key = createHash('md5').update(PASSWORD).digest();
  const iv = createHash('md5').update(key).update(PASSWORD).digest();
  return (value) => {
    const cipher = createCipheriv('aes-128-cbc', key, iv);
    return Buffer.concat([cipher.update(value), cipher.final()]).toString('base64');
  };
}

const KINDS = {
  CSV: {
    header: 'id,name,email,joined\n',
    row: (id: number, email: string) => `${id},"Doe, J.",${email},2019-04-01\n`,
  },
  'JSON Lines': {
    header: '',
    row: (id: number, email: string) => `{"id":${id},"name":"Doe, J.","email":"${email}","joined":"2019-04-01"}\n`,
  },
};

function writeTable(path: string, kind: keyof typeof KINDS, rows: number): void {
  const { header, row } = KINDS[kind];
  const encrypt = oldEncryptor();
  // Nothing is cached by value, so repeating the values only shortens the setup.
  const emails = Array.from({ length: ROWS_PER_WRITE }, (_, index) => encrypt(`customer.${index}@example.com`));
  writeFileSync(path, header);
  for (let id = 0; id < rows; id += ROWS_PER_WRITE) {
    appendFileSync(path, emails.map((email, index) => row(id + index, email)).join(''));
  }
}

function migrate(cwd: string, kind: keyof typeof KINDS, rows: number): { perSecond: number; megabytes: number } {
  writeTable(join(cwd, 'old'), kind, rows);
  const command = 'migrate old --column email --format node-legacy --cipher aes-128-cbc --password-env OLD';
  const args = `${command} --new-key-env NEW --context users.email -o new --force`.split(' ');
  const env = { ...process.env, OLD: PASSWORD, NEW: '5a'.repeat(32) };
  const started = performance.now();
  const run = spawnSync(process.execPath, ['--import', REPORT_MEMORY, BIN, ...args], { cwd, env, encoding: 'utf8' });
  const seconds = (performance.now() - started) / 1000;
  if (run.status !== 0 || !run.stderr.includes(`Migrated ${rows.toLocaleString('en-US')} values`)) {
    throw new Error(`migrate failed: ${run.stderr}`);
  }
  return { perSecond: rows / seconds, megabytes: (Number(run.stdout) * 1024) / 1e6 };
}

export const suite: Suite = {
  title: 'Migrating a column',
  method:
    'One run of `cipherloom migrate` each, from start-up to the verified file, on a table of four columns. One of ' +
    'them goes from AES-128-CBC under a key that is derived once to JWE. Memory is the peak resident size.',
  run(report) {
    const cwd = mkdtempSync(join(tmpdir(), 'cipherloom-bench-'));
    try {
      const small = migrate(cwd, 'CSV', 200_000);
      const large = migrate(cwd, 'CSV', 1_000_000);
      report({ name: 'CSV, 1,000,000 rows', unit: 'rows/s', ours: large.perSecond, target: { atLeast: 30_000 } });
      report({
        name: 'CSV, 1,000,000 rows, memory',
        unit: 'MB',
        ours: large.megabytes,
        peer: { name: '200,000 rows', value: small.megabytes },
        target: { atMost: 150 },
      });
      const { perSecond } = migrate(cwd, 'JSON Lines', 200_000);
      report({ name: 'JSON Lines, 200,000 rows', unit: 'rows/s', ours: perSecond });
    } finally {
      rmSync(cwd, { recursive: true });
    }
  },
};
