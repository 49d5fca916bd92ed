import type { Cipher, MessageOptions } from '@cipherloom/core';
import { type RaceOptions, race, timeAsync } from './race.ts';

export interface Speed {
  /** In MB/s, on the first MiB of the data at most. */
  readonly encrypt: number;
  readonly decrypt: number;
  /** Microseconds to encrypt 64 bytes, rounded up to whole blocks, under a key that is already set up. */
  readonly latency: number;
}

interface Contestant {
  readonly provider: string;
  readonly serves: string;
  readonly cipher: Cipher;
}

const TIMED_BYTES = 1 << 20;
const SMALL_BYTES = 64;

export async function measureSpeeds(
  contestants: readonly Contestant[],
  data: Uint8Array,
  message: MessageOptions,
  { turns = 5, turnMilliseconds = 25 }: RaceOptions,
): Promise<Map<string, Speed>> {
  const timing = { turns, turnMilliseconds };
  const calls: Record<string, () => unknown> = {};
  const nanoseconds: Record<string, number> = {};
  let large = data;
  for (const { provider, serves, cipher } of contestants) {
    const { blockSize } = cipher.description;
    large = data.subarray(0, TIMED_BYTES - (TIMED_BYTES % blockSize));
    const small = new Uint8Array(Math.ceil(SMALL_BYTES / blockSize) * blockSize);
    const ciphertext = await cipher.encryptAsync(large, message);
    const jobs = [
      ['encrypt', 'encrypt', large],
      ['decrypt', 'decrypt', ciphertext],
      ['latency', 'encrypt', small],
    ] as const;
    for (const [figure, method, input] of jobs) {
      const name = `${figure} ${provider}`;
      if (serves !== 'async') calls[name] = () => cipher[method](input, message);
      else nanoseconds[name] = await timeAsync(() => cipher[`${method}Async`](input, message), timing);
    }
  }
  Object.assign(nanoseconds, race(calls, timing));
  const speedOf = (provider: string): Speed => ({
    encrypt: (large.length * 1000) / nanoseconds[`encrypt ${provider}`],
    decrypt: (large.length * 1000) / nanoseconds[`decrypt ${provider}`],
    latency: nanoseconds[`latency ${provider}`] / 1000,
  });
  return new Map(contestants.map(({ provider }) => [provider, speedOf(provider)]));
}
