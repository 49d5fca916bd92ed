// `pbkdf2` and `pbkdf2Sync` for MD4 and Whirlpool.
import { type KdfOptions, pbkdf2Async, pbkdf2 as pbkdf2Now } from '@cipherloom/digest';
import type { OldDigest } from '../names.ts';
import { asBuffer, toBytes } from './arguments.ts';
import { outOfRange, wrongType } from './errors.ts';

type Arguments = [password: unknown, salt: unknown, iterations: unknown, keylen: unknown, digest: OldDigest];

function toCount(value: unknown, name: string, min: number): number {
  if (typeof value !== 'number') throw wrongType(name, 'of type number');
  if (!Number.isInteger(value) || value < min || value >= 2 ** 31) throw outOfRange(name, min);
  return value;
}

function check(
  ...[password, salt, iterations, keylen, digest]: Arguments
): [string, Uint8Array, Uint8Array, KdfOptions] {
  const inputs = [toBytes(password, 'password'), toBytes(salt, 'salt')] as const;
  return [
    digest,
    ...inputs,
    { iterations: toCount(iterations, 'iterations', 1), length: toCount(keylen, 'keylen', 0) },
  ];
}

export function pbkdf2Sync(...args: Arguments): Buffer {
  const request = check(...args);
  return request[3].length > 0 ? asBuffer(pbkdf2Now(...request)) : Buffer.alloc(0);
}

export function pbkdf2(...[password, salt, iterations, keylen, digest, callback]: [...Arguments, unknown]): void {
  const request = check(password, salt, iterations, keylen, digest);
  if (typeof callback !== 'function') throw wrongType('callback', 'of type function');
  const derived = request[3].length > 0 ? pbkdf2Async(...request) : Promise.resolve(new Uint8Array(0));
  // Outside the promise, so that an error in the callback is an uncaught exception, as it is in Node.
  derived.then(
    (key) => process.nextTick(callback, null, asBuffer(key)),
    (error) => process.nextTick(callback, error),
  );
}
