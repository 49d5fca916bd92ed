// RFC 7914.
import { CipherloomError } from '@cipherloom/core';
import { checkKeys } from '@cipherloom/core/bytes';
import { backend } from '#backend';
import type { Bytes, ScryptCost, ScryptRequest } from '../algorithms.ts';
import type { Data } from '../hash.ts';
import { inMemoryQueue } from '../memory-queue.ts';
import { checkCount, checkMemory, copyOf, MAX_COUNT, MAX_LENGTH } from './options.ts';

export interface ScryptOptions extends ScryptCost {
  readonly length: number;
  /** A cost that needs more bytes than this is refused. Default: 1 GiB and 1 MiB, which allows N = 2^20, r = 8. */
  readonly maxMemory?: number;
}

function toRequest(password: Data, salt: Data, options: ScryptOptions): ScryptRequest {
  checkKeys(options, ['N', 'r', 'p', 'length', 'maxMemory'], 'the options of scrypt');
  const { N, r, p, length, maxMemory } = options;
  checkCount(N, 'N');
  checkCount(r, 'r');
  checkCount(p, 'p', Math.max(1, Math.floor(MAX_COUNT / (128 * r))));
  checkCount(length, 'length', MAX_LENGTH);
  if (N < 2 || N & (N - 1) || N >= 2 ** (16 * r)) {
    throw new CipherloomError('INVALID_CONFIG', `N must be a power of two above 1 and below 2^(16 r), got ${N}`);
  }
  checkMemory('scrypt', 128 * r * (N + p + 2), maxMemory);
  return { password: copyOf(password, 'The password'), salt: copyOf(salt, 'The salt'), N, r, p, length };
}

export const scrypt = (password: Data, salt: Data, options: ScryptOptions): Bytes =>
  backend.scrypt(toRequest(password, salt, options));

/** As `scrypt`, without holding the event loop. Two calls run at once on Node and one elsewhere; the rest wait. */
export async function scryptAsync(password: Data, salt: Data, options: ScryptOptions): Promise<Bytes> {
  const request = toRequest(password, salt, options);
  return inMemoryQueue(() => backend.scryptAsync(request));
}
