// Key derivation. Lengths are in bytes.
import { CipherloomError } from '@cipherloom/core';
import { checkKeys, concatBytes } from '@cipherloom/core/bytes';
import { backend } from '#backend';
import { digestInfo, type ScryptCost } from './algorithms.ts';
import { createHmac, type Data, hash, hmac, serve, toBytes } from './hash.ts';

export interface KdfOptions {
  readonly iterations: number;
  readonly length: number;
}

export interface ScryptOptions extends ScryptCost {
  readonly length: number;
  /** A cost that needs more bytes than this is refused. Default: 1 GiB and 1 MiB, which allows N = 2^20, r = 8. */
  readonly maxMemory?: number;
}

export interface HkdfOptions {
  readonly salt?: Data;
  readonly info?: Data;
  readonly length: number;
}

const MAX_COUNT = 2 ** 31 - 1;
const MAX_LENGTH = 2 ** 24;
const NOTHING = new Uint8Array(0);

function checkCount(value: number, what: string, max = MAX_COUNT): void {
  if (Number.isInteger(value) && value >= 1 && value <= max) return;
  const given = typeof value === 'number' ? value : typeof value;
  throw new CipherloomError('INVALID_CONFIG', `${what} must be a whole number from 1 to ${max}, got ${given}`);
}

function checkOptions(options: KdfOptions, kdf: string, maxLength = MAX_LENGTH): KdfOptions {
  checkKeys(options, ['iterations', 'length'], `the options of ${kdf}`);
  checkCount(options.iterations, 'iterations');
  checkCount(options.length, 'length', maxLength);
  return options;
}

const salted = (password: Data, salt: Data): Uint8Array =>
  concatBytes([toBytes(password, 'The password'), toBytes(salt, 'The salt')]);

function rehash(digest: string, data: Uint8Array, times: number): Uint8Array {
  const { name } = digestInfo(digest);
  const digests = serve(name);
  let result = data;
  for (let count = 0; count < times; count++) result = digests.hash(name, result);
  return result;
}

/** Joins blocks, each made from the one before, up to `length`. */
function chain(length: number, next: (previous: Uint8Array, index: number) => Uint8Array): Uint8Array {
  const derived = new Uint8Array(length);
  let block: Uint8Array = NOTHING;
  for (let at = 0, index = 0; at < length; at += block.length) {
    block = next(block, index++);
    derived.set(at + block.length > length ? block.slice(0, length - at) : block, at);
  }
  return derived;
}

/** RFC 8018, and .NET's Rfc2898DeriveBytes. */
export function pbkdf2(digest: string, password: Data, salt: Data, options: KdfOptions): Uint8Array {
  const { name } = digestInfo(digest);
  const { iterations, length } = checkOptions(options, 'pbkdf2');
  return serve(name).pbkdf2(name, toBytes(password, 'The password'), toBytes(salt, 'The salt'), iterations, length);
}

/** RFC 7914. */
export function scrypt(password: Data, salt: Data, options: ScryptOptions): Uint8Array {
  checkKeys(options, ['N', 'r', 'p', 'length', 'maxMemory'], 'the options of scrypt');
  const { N, r, p, length, maxMemory = 2 ** 30 + 2 ** 20 } = options;
  checkCount(N, 'N');
  checkCount(r, 'r');
  checkCount(p, 'p', Math.max(1, Math.floor(MAX_COUNT / (128 * r))));
  checkCount(length, 'length', MAX_LENGTH);
  checkCount(maxMemory, 'maxMemory', 2 ** 40);
  if (N < 2 || N & (N - 1) || N >= 2 ** (16 * r)) {
    throw new CipherloomError('INVALID_CONFIG', `N must be a power of two above 1 and below 2^(16 r), got ${N}`);
  }
  const memory = 128 * r * (N + p + 2);
  if (memory > maxMemory) {
    throw new CipherloomError('LIMIT', `This scrypt cost needs ${memory} bytes; maxMemory allows ${maxMemory}`);
  }
  return backend.scrypt(toBytes(password, 'The password'), toBytes(salt, 'The salt'), { N, r, p }, length);
}

/** RFC 5869, over our HMAC because Node's HKDF has no Whirlpool and limits `info`. For keys, not passwords. */
export function hkdf(digest: string, key: Data, options: HkdfOptions): Uint8Array {
  checkKeys(options, ['salt', 'info', 'length'], 'the options of hkdf');
  const { salt = NOTHING, info = NOTHING, length } = options;
  checkCount(length, 'length', 255 * digestInfo(digest).size);
  const context = toBytes(info, 'info');
  const secret = hmac(digest, toBytes(salt, 'The salt'), toBytes(key, 'The key'));
  return chain(length, (previous, index) =>
    createHmac(digest, secret)
      .update(concatBytes([previous, context, Uint8Array.of(index + 1)]))
      .digest(),
  );
}

/** OpenSSL's EVP_BytesToKey: the key, then the IV. `openssl enc` uses one iteration, so passwords are cheap to guess. */
export function evpBytesToKey(digest: string, password: Data, salt: Data, options: KdfOptions): Uint8Array {
  const { iterations, length } = checkOptions(options, 'evpBytesToKey');
  const seed = salted(password, salt);
  return chain(length, (previous) => rehash(digest, concatBytes([previous, seed]), iterations));
}

/** RFC 8018's first scheme, which gives one digest at most. */
export function pbkdf1(digest: string, password: Data, salt: Data, options: KdfOptions): Uint8Array {
  const { iterations, length } = checkOptions(options, 'pbkdf1', digestInfo(digest).size);
  return rehash(digest, salted(password, salt), iterations).slice(0, length);
}

/**
 * .NET's PasswordDeriveBytes: the results of successive GetBytes calls, one for each of `lengths`.
 * A call that runs past the bytes left by the one before reads them from the wrong offset, as .NET does.
 */
export function passwordDeriveBytes(
  digest: string,
  password: Data,
  salt: Data,
  options: { readonly iterations: number; readonly lengths: readonly number[] },
): Uint8Array[] {
  checkKeys(options, ['iterations', 'lengths'], 'the options of passwordDeriveBytes');
  const { iterations, lengths } = options;
  const { size } = digestInfo(digest);
  checkCount(iterations, 'iterations');
  if (!Array.isArray(lengths)) throw new CipherloomError('INVALID_CONFIG', 'lengths must be a list such as [32, 16]');
  for (const length of lengths) checkCount(length, 'length', 1000 * size);

  const base = rehash(digest, salted(password, salt), Math.max(1, iterations - 1));
  let blocks = 0;
  const nextBlock = () => hash(digest, salted(blocks++ ? String(blocks - 1) : '', base));
  let run: Uint8Array = NOTHING;
  let used = 0;
  return lengths.map((length) => {
    const left = run.length - used;
    if (length <= left) {
      used += length;
      return run.slice(used - length, used);
    }
    if (2 * left > run.length) {
      throw new CipherloomError('INVALID_CONFIG', `.NET itself fails on GetBytes calls of ${lengths.join(', ')} bytes`);
    }
    const repeated = run.subarray(left, 2 * left);
    used = length - left;
    run = chain(Math.ceil(used / size) * size, nextBlock);
    return concatBytes([repeated, run.subarray(0, used)]);
  });
}
