import { execFileSync } from 'node:child_process';
import { race } from '@cipherloom/conformance';
import type { Suite } from '../suite.ts';

const ONE_MESSAGE = `
  import { createLoom } from 'cipherloom';
  createLoom().cipher('aes-256-gcm', new Uint8Array(32)).encrypt(new Uint8Array(64), { iv: new Uint8Array(12) });`;

const start = (script: string) => () =>
  execFileSync(process.execPath, ['--input-type=module', '-e', script], { env: {} });

export const suite: Suite = {
  title: 'Start-up',
  method:
    'A new process that imports `cipherloom` and encrypts one AES-GCM message, less one that does nothing. Median of 31 alternating runs.',
  run(report) {
    const times = race({ ours: start(ONE_MESSAGE), bare: start('') }, { turns: 31, turnMilliseconds: 0 });
    report({
      name: "Added to Node's start",
      unit: 'ms',
      ours: (times.ours - times.bare) / 1e6,
      target: { atMost: 40 },
    });
  },
};
