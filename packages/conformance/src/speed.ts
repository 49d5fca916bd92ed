import type { Cipher, MessageOptions } from '@cipherloom/core';
import { type RaceOptions, race, timeAsync } from './race.ts';

export interface Speed {
  /** In MB/s, on the start of the data: 1 MiB at most, and less where that would take too long. */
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

const TIMED_SIZES = [1 << 12, 1 << 14, 1 << 16, 1 << 18, 1 << 20];
const SMALL_BYTES = 64;

/** Grows a message until one call outlasts a turn: a cipher that runs once per bit would take minutes on the largest. */
async function timedMessage(cipher: Cipher, data: Uint8Array, message: MessageOptions, milliseconds: number) {
  let [plaintext, ciphertext] = [data, data];
  for (const size of TIMED_SIZES) {
    const start = performance.now();
    plaintext = data.subarray(0, size - (size % cipher.description.blockSize));
    ciphertext = await cipher.encryptAsync(plaintext, message);
    if (performance.now() - start > milliseconds) break;
  }
  return { plaintext, ciphertext };
}

export async function measureSpeeds(
  contestants: readonly Contestant[],
  data: Uint8Array,
  message: MessageOptions,
  { turns = 5, turnMilliseconds = 25 }: RaceOptions,
): Promise<Map<string, Speed>> {
  const timing = { turns, turnMilliseconds };
  const calls: Record<string, () => unknown> = {};
  const nanoseconds: Record<string, number> = {};
  const timedBytes = new Map<string, number>();
  for (const { provider, serves, cipher } of contestants) {
    const { blockSize } = cipher.description;
    const { plaintext, ciphertext } = await timedMessage(cipher, data, message, turnMilliseconds);
    timedBytes.set(provider, plaintext.length);
    const jobs = [
      ['encrypt', 'encrypt', plaintext],
      ['decrypt', 'decrypt', ciphertext],
      ['latency', 'encrypt', new Uint8Array(Math.ceil(SMALL_BYTES / blockSize) * blockSize)],
    ] as const;
    for (const [figure, method, input] of jobs) {
      const name = `${figure} ${provider}`;
      if (serves !== 'async') calls[name] = () => cipher[method](input, message);
      else nanoseconds[name] = await timeAsync(() => cipher[`${method}Async`](input, message), timing);
    }
  }
  Object.assign(nanoseconds, race(calls, timing));
  const speedOf = (provider: string, bytes: number): Speed => ({
    encrypt: (bytes * 1000) / nanoseconds[`encrypt ${provider}`],
    decrypt: (bytes * 1000) / nanoseconds[`decrypt ${provider}`],
    latency: nanoseconds[`latency ${provider}`] / 1000,
  });
  return new Map(Array.from(timedBytes, ([provider, bytes]) => [provider, speedOf(provider, bytes)]));
}
