// @noble/hashes, for everywhere but Node.

import { argon2d, argon2dAsync, argon2i, argon2iAsync, argon2id, argon2idAsync } from '@noble/hashes/argon2.js';
import { blake2b, blake2s } from '@noble/hashes/blake2.js';
import { hmac } from '@noble/hashes/hmac.js';
import { md5, ripemd160, sha1 } from '@noble/hashes/legacy.js';
import { pbkdf2 } from '@noble/hashes/pbkdf2.js';
import { scrypt, scryptAsync } from '@noble/hashes/scrypt.js';
import { sha224, sha256, sha384, sha512, sha512_224, sha512_256 } from '@noble/hashes/sha2.js';
import {
  keccak_224,
  keccak_256,
  keccak_384,
  keccak_512,
  sha3_224,
  sha3_256,
  sha3_384,
  sha3_512,
  shake128,
  shake256,
} from '@noble/hashes/sha3.js';
import type { CHash } from '@noble/hashes/utils.js';
import type {
  Argon2Request,
  Backend,
  Bytes,
  ClassicDigest,
  DigestName,
  Digests,
  NewerDigest,
  Pbkdf2Request,
} from './algorithms.ts';
import { type NewerModules, newerHash, nobleDigests, toNobleArgon2 } from './noble.ts';
import { isOwn, ownDigests } from './own/index.ts';
import { md5Sha1 } from './own/md5-sha1.ts';

const CLASSIC = { md5, sha1, sha224, sha256, sha384, sha512, ripemd160 };

const NEWER: NewerModules = {
  sha2: () => ({ sha512_224, sha512_256 }),
  sha3: () => ({
    keccak_224,
    keccak_256,
    keccak_384,
    keccak_512,
    sha3_224,
    sha3_256,
    sha3_384,
    sha3_512,
    shake128,
    shake256,
  }),
  blake2: () => ({ blake2b, blake2s }),
};

const findHash = (name: ClassicDigest | NewerDigest): CHash =>
  CLASSIC[name as ClassicDigest] ?? newerHash(NEWER, name as NewerDigest);

const onNoble = /* @__PURE__ */ nobleDigests(findHash, () => hmac);

const WEBCRYPTO_NAMES: Partial<Record<DigestName, string>> = {
  sha1: 'SHA-1',
  sha256: 'SHA-256',
  sha384: 'SHA-384',
  sha512: 'SHA-512',
};

async function pbkdf2OnWebCrypto({
  name,
  password,
  salt,
  iterations,
  length,
}: Pbkdf2Request): Promise<Bytes | undefined> {
  const hash = WEBCRYPTO_NAMES[name];
  if (!hash) return undefined;
  try {
    const key = await crypto.subtle.importKey('raw', password, 'PBKDF2', false, ['deriveBits']);
    return new Uint8Array(await crypto.subtle.deriveBits({ name: 'PBKDF2', hash, salt, iterations }, key, 8 * length));
  } catch {
    // A page served over HTTP has no `subtle`, and some platforms cap the iterations or refuse an empty password.
    return undefined;
  }
}

interface Scheduler {
  postTask?<T>(work: () => Promise<T>, options: { priority: 'background' }): Promise<T>;
}

/** noble pauses with `scheduler.yield()`, which resumes ahead of every timer unless its task has a low priority. */
function inBackground<T>(work: () => Promise<T>): Promise<T> {
  const { scheduler } = globalThis as { scheduler?: Scheduler };
  return scheduler?.postTask ? scheduler.postTask(work, { priority: 'background' }) : work();
}

export const backend: Backend = {
  serve(name) {
    if (name === 'md5-sha1') return md5Sha1(onNoble) as Digests;
    return (isOwn(name) ? ownDigests : onNoble) as Digests;
  },
  pbkdf2: ({ name, password, salt, iterations, length }) =>
    isOwn(name) || name === 'md5-sha1'
      ? undefined
      : pbkdf2(findHash(name), password, salt, { c: iterations, dkLen: length }),
  pbkdf2Async: pbkdf2OnWebCrypto,
  scrypt: ({ password, salt, length, ...cost }) => scrypt(password, salt, { ...cost, dkLen: length, maxmem: 2 ** 40 }),
  scryptAsync: ({ password, salt, length, ...cost }) =>
    inBackground(() => scryptAsync(password, salt, { ...cost, dkLen: length, maxmem: 2 ** 40 })),
  // They would share one thread, so a second call would add memory and no speed.
  memoryHardCalls: 1,
};

// Apart from `backend`, so that a bundle without Argon2 drops them.
export const runArgon2 = (request: Argon2Request): Bytes =>
  ({ argon2d, argon2i, argon2id })[request.variant](...toNobleArgon2(request));

export const runArgon2Async = (request: Argon2Request): Promise<Bytes> =>
  inBackground(() =>
    ({ argon2dAsync, argon2iAsync, argon2idAsync })[`${request.variant}Async`](...toNobleArgon2(request)),
  );
