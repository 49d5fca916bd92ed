import { type CipherGCM, createCipheriv, createDecipheriv, type DecipherGCM } from 'node:crypto';
import { race } from '@cipherloom/conformance';
import { createLoom } from 'cipherloom';
import { seededBytes } from '../../test/support/bytes.ts';
import { MIB, megabytesPerSecond, perSecond, type Row, type Suite } from '../suite.ts';

const key = seededBytes(32);

/** What one would write by hand. CTR has nothing to join, so it does not pay for joining. */
function byHand(mode: string, iv: Uint8Array): Record<'encrypt' | 'decrypt', (data: Uint8Array) => Uint8Array> {
  const name = `aes-256-${mode}`;
  return {
    encrypt(data) {
      const cipher = createCipheriv(name, key, iv);
      const parts = [cipher.update(data), cipher.final()];
      if (mode === 'gcm') parts.push((cipher as CipherGCM).getAuthTag());
      return mode === 'ctr' ? parts[0] : Buffer.concat(parts);
    },
    decrypt(data) {
      const decipher = createDecipheriv(name, key, iv);
      if (mode === 'gcm') (decipher as DecipherGCM).setAuthTag(data.subarray(-16));
      const parts = [decipher.update(mode === 'gcm' ? data.subarray(0, -16) : data), decipher.final()];
      return mode === 'cbc' ? Buffer.concat(parts) : parts[0];
    },
  };
}

/** A new `Cipher` for every message, destroyed after it. */
function keyForEachMessage(report: (row: Row) => void): void {
  const loom = createLoom();
  const iv = seededBytes(12);
  const peer = byHand('gcm', iv);
  const plaintext = seededBytes(64);
  for (const [direction, data] of [
    ['encrypt', plaintext],
    ['decrypt', peer.encrypt(plaintext)],
  ] as const) {
    function ours(): Uint8Array {
      const cipher = loom.cipher('aes-256-gcm', key);
      const result = cipher[direction](data, { iv });
      cipher.destroy();
      return result;
    }
    if (Buffer.compare(ours(), peer[direction](data)) !== 0) throw new Error('GCM gives other bytes than node:crypto');
    // Freeing OpenSSL's contexts is much of the cost, and after a short turn it would be billed to the other side.
    const times = race({ ours, peer: () => peer[direction](data) }, { turns: 7, turnMilliseconds: 400 });
    report({
      name: `AES-256-GCM ${direction}, 64 bytes, a key for each message`,
      unit: 'ops/s',
      ours: perSecond(times.ours),
      peer: { name: 'node:crypto', value: perSecond(times.peer) },
      target: { ratio: 0.65 },
    });
  }
}

export const suite: Suite = {
  title: 'AES against node:crypto',
  method:
    'The default registry with one `Cipher` for all messages, unless the row says otherwise, against a `createCipheriv` for each that gives the same bytes. Median of 7 to 15 alternating turns, each long enough to span several garbage collections.',
  run(report) {
    keyForEachMessage(report);
    for (const size of [MIB, 64]) {
      for (const mode of ['gcm', 'ctr', 'cbc']) {
        const cipher = createLoom().cipher(`aes-256-${mode}`, key);
        const iv = seededBytes(cipher.description.ivSize);
        const peer = byHand(mode, iv);
        const plaintext = seededBytes(size);
        for (const [direction, data] of [
          ['encrypt', plaintext],
          ['decrypt', peer.encrypt(plaintext)],
        ] as const) {
          const calls = { ours: () => cipher[direction](data, { iv }), peer: () => peer[direction](data) };
          if (Buffer.compare(calls.ours(), calls.peer()) !== 0)
            throw new Error(`${mode} gives other bytes than node:crypto`);
          const times = race(calls, { turns: 15, turnMilliseconds: size === MIB ? 300 : 100 });
          const rate = (time: number): number => (size === MIB ? megabytesPerSecond(size, time) : perSecond(time));
          report({
            name: `AES-256-${mode.toUpperCase()} ${direction}, ${size === MIB ? '1 MiB' : '64 bytes'}`,
            unit: size === MIB ? 'MB/s' : 'ops/s',
            ours: rate(times.ours),
            peer: { name: 'node:crypto', value: rate(times.peer) },
            target: { ratio: size === MIB ? 0.9 : 1 },
          });
        }
      }
    }
  },
};
