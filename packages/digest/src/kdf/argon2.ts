// RFC 9106.
import { CipherloomError } from '@cipherloom/core';
import { checkKeys } from '@cipherloom/core/bytes';
import { runArgon2, runArgon2Async } from '#backend';
import type { Argon2Request, Bytes } from '../algorithms.ts';
import type { Data } from '../hash.ts';
import { inMemoryQueue } from '../memory-queue.ts';
import { checkCount, checkMemory, copyOf, MAX_COUNT, MAX_LENGTH } from './options.ts';

export interface Argon2Options {
  /** Default: argon2id. */
  readonly variant?: 'argon2id' | 'argon2i' | 'argon2d';
  /** The `m` of a stored hash, in KiB. */
  readonly memory: number;
  /** The `t` of a stored hash. */
  readonly iterations: number;
  /** The `p` of a stored hash. Default: 1. */
  readonly parallelism?: number;
  readonly length: number;
  /** A pepper. */
  readonly secret?: Data;
  readonly associatedData?: Data;
  /** A cost that needs more bytes than this is refused. Default: 1 GiB and 1 MiB. */
  readonly maxMemory?: number;
}

const OPTIONS = ['variant', 'memory', 'iterations', 'parallelism', 'length', 'secret', 'associatedData', 'maxMemory'];
const VARIANTS = ['argon2id', 'argon2i', 'argon2d'];
/** Just under 4 GiB, which is all that one array holds everywhere. */
const MAX_KIB = 2 ** 22 - 1;
const MIN_SALT_SIZE = 8;

function toRequest(password: Data, salt: Data, options: Argon2Options): Argon2Request {
  checkKeys(options, OPTIONS, 'the options of argon2');
  const { variant = 'argon2id', memory, iterations, parallelism = 1, length } = options;
  if (!VARIANTS.includes(variant)) {
    throw new CipherloomError('INVALID_CONFIG', 'variant must be argon2id, argon2i or argon2d');
  }
  checkCount(iterations, 'iterations', MAX_COUNT);
  checkCount(parallelism, 'parallelism', MAX_KIB >> 3);
  checkCount(memory, 'memory, in KiB,', MAX_KIB, 8 * parallelism);
  checkCount(length, 'length', MAX_LENGTH, 4);
  checkMemory('Argon2', 1024 * memory, options.maxMemory);
  const inputs = {
    password: copyOf(password, 'The password'),
    salt: copyOf(salt, 'The salt'),
    secret: copyOf(options.secret ?? '', 'secret'),
    associatedData: copyOf(options.associatedData ?? '', 'associatedData'),
  };
  if (inputs.salt.length < MIN_SALT_SIZE) {
    throw new CipherloomError('INVALID_INPUT', `Argon2 needs a salt of 8 bytes or more, got ${inputs.salt.length}`);
  }
  return { ...inputs, variant, memory, iterations, parallelism, length };
}

export const argon2 = (password: Data, salt: Data, options: Argon2Options): Bytes =>
  runArgon2(toRequest(password, salt, options));

/** As `argon2`, without holding the event loop. It waits in the same line as `scryptAsync`. */
export async function argon2Async(password: Data, salt: Data, options: Argon2Options): Promise<Bytes> {
  const request = toRequest(password, salt, options);
  return inMemoryQueue(() => runArgon2Async(request));
}
