import { execFileSync } from 'node:child_process';
import { race } from '@cipherloom/conformance';
import type { Row, Suite } from '../suite.ts';
import { LEGACY_OPENSSL, runWorker } from '../support/worker.ts';

const CIPHERS = ['bf-cbc', 'cast5-cbc', 'des-cbc', 'des-ecb', 'desx-cbc', 'idea-cbc', 'rc2-cbc', 'rc4', 'seed-cbc'];

const start = (flags: string[]) => () => execFileSync(process.execPath, [...flags, '-e', '0'], { env: {} });

export const suite: Suite = {
  title: 'The preload and the drop-in for `node:crypto`',
  method:
    'Start-up is a new process with `--require cipherloom/register`, less one without it, so it includes loading ' +
    '`node:crypto`. Median of 31 alternating runs. Each cipher row is `createCipheriv`, `update` and `final` with a ' +
    `new key and 64 bytes, against Node's own in the same process under \`${LEGACY_OPENSSL}\`.`,
  run(report) {
    const contenders = { ours: start(['--require', 'cipherloom/register']), bare: start([]) };
    const times = race(contenders, { turns: 31, turnMilliseconds: 0 });
    report({
      name: "Added to Node's start",
      unit: 'ms',
      ours: (times.ours - times.bare) / 1e6,
      target: { atMost: 10 },
    });
    for (const row of runWorker<Row[]>('drop-in-worker.ts', CIPHERS, [LEGACY_OPENSSL])) report(row);
  },
};
