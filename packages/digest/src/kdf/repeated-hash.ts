// The old derivations, which hash the password and salt over and over. No platform runs them off the thread.
import { CipherloomError } from '@cipherloom/core';
import { checkKeys, concatBytes } from '@cipherloom/core/bytes';
import { backend } from '#backend';
import { type Bytes, type DigestName, digestInfo } from '../algorithms.ts';
import { type Data, hash, toBytes } from '../hash.ts';
import { ROUNDS_PER_STEP, runNow, runYielding, type Steps } from '../steps.ts';
import { checkCount, checkOptions, type KdfOptions } from './options.ts';

interface DotnetOptions {
  readonly iterations: number;
  readonly lengths: readonly number[];
}

const salted = (password: Data, salt: Data): Bytes =>
  concatBytes([toBytes(password, 'The password'), toBytes(salt, 'The salt')]);

function* rehash(name: DigestName, data: Bytes, times: number): Steps<Bytes> {
  const digests = backend.serve(name);
  let result = data;
  for (let count = 1; count <= times; count++) {
    result = digests.hash(name, result);
    if (count % ROUNDS_PER_STEP === 0) yield;
  }
  return result;
}

// Each function below checks and copies its arguments at once, and returns the steps that remain.

function evpSteps(digest: string, password: Data, salt: Data, options: KdfOptions): Steps<Bytes> {
  const { iterations, length } = checkOptions(options, 'evpBytesToKey');
  const seed = salted(password, salt);
  return chainBlocks(digestInfo(digest).name, seed, iterations, length);
}

function* chainBlocks(name: DigestName, seed: Bytes, iterations: number, length: number): Steps<Bytes> {
  const derived = new Uint8Array(length);
  let block = new Uint8Array(0);
  for (let at = 0; at < length; at += block.length) {
    block = yield* rehash(name, concatBytes([block, seed]), iterations);
    derived.set(at + block.length > length ? block.slice(0, length - at) : block, at);
    yield;
  }
  return derived;
}

function pbkdf1Steps(digest: string, password: Data, salt: Data, options: KdfOptions): Steps<Bytes> {
  const { name, size } = digestInfo(digest);
  const { iterations, length } = checkOptions(options, 'pbkdf1', size);
  return chainBlocks(name, salted(password, salt), iterations, length);
}

function dotnetSteps(digest: string, password: Data, salt: Data, options: DotnetOptions): Steps<Bytes[]> {
  checkKeys(options, ['iterations', 'lengths'], 'the options of passwordDeriveBytes');
  const { iterations, lengths } = options;
  const { name, size } = digestInfo(digest);
  checkCount(iterations, 'iterations');
  if (!Array.isArray(lengths)) throw new CipherloomError('INVALID_CONFIG', 'lengths must be a list such as [32, 16]');
  for (const length of lengths) checkCount(length, 'length', 1000 * size);
  return callGetBytes(name, salted(password, salt), iterations, [...lengths]);
}

function* callGetBytes(name: DigestName, seed: Bytes, iterations: number, lengths: number[]): Steps<Bytes[]> {
  const { size } = digestInfo(name);
  const base = yield* rehash(name, seed, Math.max(1, iterations - 1));
  let blocks = 0;
  const nextBlock = () => hash(name, salted(blocks++ ? String(blocks - 1) : '', base));
  let run = new Uint8Array(0);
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
    run = concatBytes(Array.from({ length: Math.ceil(used / size) }, nextBlock));
    return concatBytes([repeated, run.subarray(0, used)]);
  });
}

/** OpenSSL's EVP_BytesToKey: the key, then the IV. `openssl enc` uses one iteration, so passwords are cheap to guess. */
export const evpBytesToKey = (digest: string, password: Data, salt: Data, options: KdfOptions): Bytes =>
  runNow(evpSteps(digest, password, salt, options));

/** As `evpBytesToKey`, without holding the event loop. */
export async function evpBytesToKeyAsync(
  digest: string,
  password: Data,
  salt: Data,
  options: KdfOptions,
): Promise<Bytes> {
  return runYielding(evpSteps(digest, password, salt, options));
}

/** RFC 8018's first scheme, which gives one digest at most. */
export const pbkdf1 = (digest: string, password: Data, salt: Data, options: KdfOptions): Bytes =>
  runNow(pbkdf1Steps(digest, password, salt, options));

/** As `pbkdf1`, without holding the event loop. */
export async function pbkdf1Async(digest: string, password: Data, salt: Data, options: KdfOptions): Promise<Bytes> {
  return runYielding(pbkdf1Steps(digest, password, salt, options));
}

/**
 * .NET's PasswordDeriveBytes: the results of successive GetBytes calls, one for each of `lengths`.
 * A call that runs past the bytes left by the one before reads them from the wrong offset, as .NET does.
 */
export const passwordDeriveBytes = (digest: string, password: Data, salt: Data, options: DotnetOptions): Bytes[] =>
  runNow(dotnetSteps(digest, password, salt, options));

/** As `passwordDeriveBytes`, without holding the event loop. */
export async function passwordDeriveBytesAsync(
  digest: string,
  password: Data,
  salt: Data,
  options: DotnetOptions,
): Promise<Bytes[]> {
  return runYielding(dotnetSteps(digest, password, salt, options));
}
