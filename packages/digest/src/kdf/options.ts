// What the derivations share. Lengths are in bytes.
import { CipherloomError } from '@cipherloom/core';
import { checkKeys } from '@cipherloom/core/bytes';
import { type Data, toBytes } from '../hash.ts';

export interface KdfOptions {
  readonly iterations: number;
  readonly length: number;
}

export const MAX_COUNT: number = 2 ** 31 - 1;
export const MAX_LENGTH: number = 2 ** 24;
/** 1 GiB and 1 MiB, which allows scrypt with N = 2^20 and r = 8. */
const DEFAULT_MAX_MEMORY: number = 2 ** 30 + 2 ** 20;

export function checkCount(value: number, what: string, max: number = MAX_COUNT, min = 1): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const given = typeof value === 'number' ? value : typeof value;
  throw new CipherloomError('INVALID_CONFIG', `${what} must be a whole number from ${min} to ${max}, got ${given}`);
}

export function checkOptions(options: KdfOptions, kdf: string, maxLength: number = MAX_LENGTH): KdfOptions {
  checkKeys(options, ['iterations', 'length'], `the options of ${kdf}`);
  checkCount(options.iterations, 'iterations');
  checkCount(options.length, 'length', maxLength);
  return options;
}

export function checkMemory(kdf: string, memory: number, maxMemory: number = DEFAULT_MAX_MEMORY): void {
  checkCount(maxMemory, 'maxMemory', 2 ** 40);
  if (memory <= maxMemory) return;
  throw new CipherloomError('LIMIT', `This ${kdf} cost needs ${memory} bytes; maxMemory allows ${maxMemory}`);
}

/** The caller may wipe or reuse its array while an asynchronous derivation waits. */
export const copyOf = (data: Data, what: string): Uint8Array<ArrayBuffer> => new Uint8Array(toBytes(data, what));
