import { race } from '@cipherloom/conformance';
import { createLoom } from 'cipherloom';
import { seededBytes } from '../../test/support/bytes.ts';
import { MIB, megabytesPerSecond, type Suite } from '../suite.ts';

const SIZE = 16 * MIB;

export const suite: Suite = {
  title: "Writing into the caller's buffer",
  method:
    'Encrypts 16 MiB into one reused `output`, against the same call returning a new array. Median of 9 alternating turns.',
  run(report) {
    const loom = createLoom();
    const data = seededBytes(SIZE);
    const output = new Uint8Array(SIZE + 16);
    for (const [spec, provider] of [
      ['aes-256-gcm', 'node'],
      ['aes-256-ctr', 'node'],
      ['chacha20-poly1305', 'wasm'],
      ['serpent-256-ctr', 'wasm'],
    ]) {
      const cipher = loom.cipher(spec, seededBytes(32), { provider });
      const iv = seededBytes(cipher.description.ivSize);
      const calls = { ours: () => cipher.encrypt(data, { iv, output }), peer: () => cipher.encrypt(data, { iv }) };
      if (Buffer.compare(calls.ours(), calls.peer()) !== 0) throw new Error(`${spec} gives other bytes in an output`);
      const times = race(calls, { turnMilliseconds: 100 });
      report({
        name: `${cipher.description.name} on ${provider}`,
        unit: 'MB/s',
        ours: megabytesPerSecond(SIZE, times.ours),
        peer: { name: 'a new array', value: megabytesPerSecond(SIZE, times.peer) },
      });
    }
  },
};
