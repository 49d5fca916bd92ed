// OpenSSL, through node:crypto.
import {
  createHash,
  createHmac,
  type Hash,
  type Hmac,
  hash,
  pbkdf2,
  pbkdf2Sync,
  scrypt,
  scryptSync,
} from 'node:crypto';
import { setImmediate } from 'node:timers';
import { CipherloomError } from '@cipherloom/core';
import type { Backend, Bytes, Engine } from './algorithms.ts';

/** Node refuses 2 GiB in one call. */
const MAX_CALL = 2 ** 30;

/** OpenSSL may lack an algorithm that Node lists, as it lacks MD5 in FIPS mode. */
const refusal = (name: string, cause: unknown): CipherloomError =>
  new CipherloomError('UNSUPPORTED', `This Node's OpenSSL refuses ${name}: is it in FIPS mode?`, { cause });

function attempt<T>(name: string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    throw refusal(name, cause);
  }
}

function inPool(name: string, start: (done: (error: Error | null, key: Buffer) => void) => void): Promise<Bytes> {
  return new Promise((resolve, reject) => {
    attempt(name, () => start((error, key) => (error ? reject(refusal(name, error)) : resolve(new Uint8Array(key)))));
  });
}

function toEngine(state: Hash | Hmac): Engine {
  return {
    update(data) {
      if (data.length <= MAX_CALL) state.update(data);
      else for (let at = 0; at < data.length; at += MAX_CALL) state.update(data.subarray(at, at + MAX_CALL));
    },
    digest: () => new Uint8Array(state.digest()),
  };
}

export const backend: Backend = {
  hash(name, data) {
    if (data.length <= MAX_CALL) return new Uint8Array(attempt(name, () => hash(name, data, 'buffer')));
    const engine = backend.createHash(name);
    engine.update(data);
    return engine.digest();
  },
  createHash: (name) => toEngine(attempt(name, () => createHash(name))),
  createHmac: (name, key) => toEngine(attempt(`HMAC with ${name}`, () => createHmac(name, key))),
  pbkdf2({ name, password, salt, iterations, length }) {
    if (name === 'whirlpool') return undefined;
    return new Uint8Array(attempt(`PBKDF2 with ${name}`, () => pbkdf2Sync(password, salt, iterations, length, name)));
  },
  async pbkdf2Async({ name, password, salt, iterations, length }) {
    if (name === 'whirlpool') return undefined;
    return inPool(`PBKDF2 with ${name}`, (done) => pbkdf2(password, salt, iterations, length, name, done));
  },
  scrypt: ({ password, salt, length, ...cost }) =>
    new Uint8Array(attempt('scrypt', () => scryptSync(password, salt, length, { ...cost, maxmem: 2 ** 40 }))),
  scryptAsync: ({ password, salt, length, ...cost }) =>
    inPool('scrypt', (done) => scrypt(password, salt, length, { ...cost, maxmem: 2 ** 40 }, done)),
  // Half of Node's default pool, which files and DNS need too.
  memoryHardCalls: 2,
  nextTask: () => new Promise((resolve) => setImmediate(resolve)),
};
