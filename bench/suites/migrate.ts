import { spawnSync } from 'node:child_process';
import { createCipheriv, createHash, pbkdf2Sync, randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generateAgeKey } from 'cipherloom';
import type { Row, Suite } from '../suite.ts';

const BIN = fileURLToPath(new URL('../../apps/cli/bin/cipherloom.js', import.meta.url));
const PASSWORD = 'benchmark password';
const ITERATIONS = 100_000;
const SALTED_COUNT = 100;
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

/** What `openssl enc -aes-256-cbc -pbkdf2 -iter 100000` writes. */
function saltedMessage(text: string): Buffer {
  const salt = randomBytes(8);
  const material = pbkdf2Sync(PASSWORD, salt, ITERATIONS, 48, 'sha256');
  const cipher = createCipheriv('aes-256-cbc', material.subarray(0, 32), material.subarray(32));
  return Buffer.concat([Buffer.from('Salted__'), salt, cipher.update(text), cipher.final()]);
}

/** Rows or files a second, with Node's pool at its usual size and cut to one thread. */
function withSalts(cwd: string, line: string): { ours: number; peer: { name: string; value: number } } {
  const args = `migrate ${line} --format openssl --kdf pbkdf2 --iterations ${ITERATIONS} --password-env OLD -f`;
  function perSecond(threads: string): number {
    const env = { ...process.env, OLD: PASSWORD, NEW: '5a'.repeat(32), UV_THREADPOOL_SIZE: threads };
    const started = performance.now();
    const run = spawnSync(process.execPath, [BIN, ...args.split(' ')], { cwd, env, encoding: 'utf8' });
    if (run.status !== 0 || !run.stderr.includes(`Migrated ${SALTED_COUNT} `)) throw new Error(run.stderr);
    return (1000 * SALTED_COUNT) / (performance.now() - started);
  }
  return { ours: perSecond('4'), peer: { name: 'one thread', value: perSecond('1') } };
}

async function reportSalted(cwd: string, report: (row: Row) => void): Promise<void> {
  // Only the last few salts have their keys kept, so repeating the messages only shortens the setup.
  const distinct = Array.from({ length: 50 }, (_, index) => saltedMessage(`customer.${index}@example.com`));
  const messages = Array.from({ length: SALTED_COUNT }, (_, index) => distinct[index % distinct.length]);
  writeFileSync(join(cwd, 'salted'), `email\n${messages.map((message) => `${message.toString('base64')}\n`).join('')}`);
  mkdirSync(join(cwd, 'files'));
  for (const [index, message] of messages.entries()) writeFileSync(join(cwd, 'files', `${1000 + index}`), message);
  const target = { ratio: 1.6 };
  const rows = withSalts(cwd, 'salted --column email --new-key-env NEW -o new');
  report({ name: 'A salt for each row', unit: 'rows/s', ...rows, target });
  const files = withSalts(cwd, `files -r ${(await generateAgeKey()).recipient} -o new-files`);
  report({ name: 'A salt for each file', unit: 'ops/s', ...files, target });
}

export const suite: Suite = {
  title: 'Migrating a column',
  method:
    'One run of `cipherloom migrate` each, from start-up to the verified file, on a table of four columns. One of ' +
    'them goes from AES-128-CBC under a key that is derived once to JWE. Memory is the peak resident size. The ' +
    'salted rows and files each need 100,000 iterations of PBKDF2, and the peer is the same command on one thread.',
  async run(report) {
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
      await reportSalted(cwd, report);
    } finally {
      rmSync(cwd, { recursive: true });
    }
  },
};
