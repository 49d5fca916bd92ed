import { execFileSync } from 'node:child_process';
import { race } from '@cipherloom/conformance';
import type { Row, Suite } from '../suite.ts';
import { LEGACY_OPENSSL, runWorker } from '../support/worker.ts';

const CIPHERS = ['bf-cbc', 'cast5-cbc', 'des-cbc', 'des-ecb', 'desx-cbc', 'idea-cbc', 'rc2-cbc', 'rc4', 'seed-cbc'];

const start = (flags: string[]) => () => execFileSync(process.execPath, [...flags, '-e', '0'], { env: {} });

export const suite: Suite = {
  title: 'The preload and the drop-in for `node:crypto`',
  method:
    'Start-up is a new process with `--require cipherloom/register`, less one without it. ' +
    'Median of 31 alternating runs. Each cipher row is `createCipheriv`, `update` and `final` with a ' +
    `new key and 64 bytes, against Node's own in the same process under \`${LEGACY_OPENSSL}\`.`,
  run(report) {
    const [ours, withCrypto] = ['cipherloom/register', 'node:crypto'].map((module) => start(['--require', module]));
    const times = race({ ours, withCrypto, bare: start([]) }, { turns: 31, turnMilliseconds: 0 });
    const baselines = { 'an empty program': times.bare, 'a program that loads `node:crypto`': times.withCrypto };
    for (const [program, time] of Object.entries(baselines)) {
      report({
        name: `Added to the start of ${program}`,
        unit: 'ms',
        ours: (times.ours - time) / 1e6,
        target: { atMost: 10 },
      });
    }
    for (const row of runWorker<Row[]>('drop-in-worker.ts', CIPHERS, [LEGACY_OPENSSL])) report(row);
  },
};
