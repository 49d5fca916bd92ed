import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MIB, megabytesPerSecond, type Row, type Suite } from '../suite.ts';

const SIZE = 1024 * MIB;
const TURNS = 3;
const TIME = '/usr/bin/time';
const CIPHERLOOM = [process.execPath, fileURLToPath(new URL('../../apps/cli/bin/cipherloom.js', import.meta.url))];

interface Cost {
  readonly nanoseconds: number;
  readonly megabytes: number;
}

const speedOf = (costs: Cost[]): number =>
  megabytesPerSecond(SIZE, costs.map(({ nanoseconds }) => nanoseconds).sort((a, b) => a - b)[TURNS >> 1]);

function writeSample(path: string): void {
  const fd = openSync(path, 'w');
  const block = randomBytes(MIB);
  for (let written = 0; written < SIZE; written += MIB) writeFileSync(fd, block);
  fsyncSync(fd);
  closeSync(fd);
}

function measureIn(cwd: string, report: (row: Row) => void): void {
  function run(...command: string[]): Cost {
    const started = performance.now();
    const options = { cwd, env: { PATH: process.env.PATH }, encoding: 'utf8' } as const;
    const { status, stderr } = spawnSync(TIME, ['-f', '%M', ...command], options);
    if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
    const kibibytes = Number(stderr.trim().split('\n').at(-1));
    return { nanoseconds: (performance.now() - started) * 1e6, megabytes: (kibibytes * 1024) / 1e6 };
  }

  function reportMemory(name: string, costs: Cost[]): void {
    const ours = Math.max(...costs.map(({ megabytes }) => megabytes));
    report({ name: `Peak memory: ${name}`, unit: 'MB', ours, target: { atMost: 150 } });
  }

  /** Ours runs last, and so leaves its output. */
  function compare(name: string, args: string[], peer: string, target?: Row['target']): Cost[] {
    const [ours, theirs]: Cost[][] = [[], []];
    const afresh = (...command: string[]): Cost => {
      if (args.includes('out.age')) rmSync(join(cwd, 'out.age'), { force: true });
      return run(...command);
    };
    for (let turn = 0; turn < TURNS; turn++) {
      theirs.push(afresh('sh', '-c', peer));
      ours.push(afresh(...CIPHERLOOM, ...args));
    }
    report({ name, unit: 'MB/s', ours: speedOf(ours), peer: { name: 'Go age', value: speedOf(theirs) }, target });
    return ours;
  }

  writeSample(join(cwd, 'plain'));
  run(...CIPHERLOOM, 'keygen', '-o', 'identity');
  run(...CIPHERLOOM, 'keygen', '-y', 'identity', '-o', 'recipient');
  const encrypt = ['encrypt', 'plain', '-R', 'recipient', '-o'];
  const target = { ratio: 0.7 };
  const costs = [
    ...compare('Encrypt to disk', [...encrypt, 'out.age'], 'age -R recipient -o out.age plain && sync out.age', target),
    ...compare('Encrypt to /dev/null', [...encrypt, '/dev/null'], 'age -R recipient -o /dev/null plain', target),
    ...compare(
      'Decrypt to /dev/null',
      ['decrypt', './out.age', '-i', 'identity', '-o', '/dev/null'],
      'age -d -i identity -o /dev/null out.age',
    ),
  ];
  reportMemory('age', costs);
  execFileSync('sh', ['-c', 'age -d -i identity out.age | cmp - plain && rm out.age'], { cwd });

  const enc = [...CIPHERLOOM, 'enc', '-aes-256-cbc', '-pbkdf2', '-a', '-k', 'password'];
  reportMemory('OpenSSL format in base64', [
    run(...enc, '-in', 'plain', '-out', 'out.txt'),
    run(...enc, '-d', '-in', 'out.txt', '-out', '/dev/null'),
  ]);
}

export const suite: Suite = {
  title: 'A 1 GiB file through the command',
  method:
    'Whole runs of `cipherloom` and Go `age`, start-up included, with one X25519 recipient and the input in the page ' +
    'cache. Median of 3 alternating runs. `cipherloom` flushes a file to disk before naming it, so `age` is followed ' +
    'by `sync FILE`.',
  run(report, skip) {
    if (spawnSync(TIME, ['-f', '%M', 'age', '--version']).status !== 0) return skip(`needs age and GNU ${TIME}`);
    const folder = mkdtempSync(join(tmpdir(), 'cipherloom-bench-'));
    try {
      measureIn(folder, report);
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};
