// OpenSSL, through node:crypto, and JavaScript for what it lacks.
import crypto, {
  createHash,
  createHmac,
  getHashes,
  type Hash,
  type Hmac,
  hash,
  pbkdf2,
  pbkdf2Sync,
  scrypt,
  scryptSync,
} from 'node:crypto';
import { CipherloomError } from '@cipherloom/core';
import type { Argon2Request, Backend, Bytes, DigestName, Digests, Engine, NewerDigest } from './algorithms.ts';
import { newerHash, nobleDigests, toNobleArgon2 } from './noble.ts';
import noble from './noble-loaders.cjs';
import { isOwn, ownDigests } from './own/index.ts';
import { md5Sha1 } from './own/md5-sha1.ts';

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

const openSsl: Digests = {
  hash(name, data) {
    if (data.length <= MAX_CALL) return new Uint8Array(attempt(name, () => hash(name, data, 'buffer')));
    const engine = openSsl.createHash(name);
    engine.update(data);
    return engine.digest();
  },
  createHash: (name) => toEngine(attempt(name, () => createHash(name))),
  createHmac: (name, key) => toEngine(attempt(`HMAC with ${name}`, () => createHmac(name, key))),
};

const CLASSIC = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512', 'ripemd160'];
let listed: string[] | undefined;

/** Electron, Bun and Deno have fewer digests than Node. */
function inOpenSsl(name: DigestName): boolean {
  if (CLASSIC.includes(name)) return true;
  // Some builds list these and then refuse them. Under `cipherloom/register`, asking Node would lead back here.
  if (name === 'md4' || name === 'whirlpool') return false;
  // OpenSSL has no HMAC over SHAKE, and from 3.4 on no default length for it.
  if (name.startsWith('shake')) return false;
  listed ??= getHashes();
  return listed.includes(name);
}

const onNoble = /* @__PURE__ */ nobleDigests(
  (name: NewerDigest) => newerHash(noble, name),
  () => noble.hmac().hmac,
);

export const backend: Backend = {
  serve(name) {
    if (inOpenSsl(name)) return openSsl;
    if (name === 'md5-sha1') return md5Sha1(openSsl) as Digests;
    return (isOwn(name) ? ownDigests : onNoble) as Digests;
  },
  pbkdf2({ name, password, salt, iterations, length }) {
    if (!inOpenSsl(name)) return undefined;
    return new Uint8Array(attempt(`PBKDF2 with ${name}`, () => pbkdf2Sync(password, salt, iterations, length, name)));
  },
  async pbkdf2Async({ name, password, salt, iterations, length }) {
    if (!inOpenSsl(name)) return undefined;
    return inPool(`PBKDF2 with ${name}`, (done) => pbkdf2(password, salt, iterations, length, name, done));
  },
  scrypt: ({ password, salt, length, ...cost }) =>
    new Uint8Array(attempt('scrypt', () => scryptSync(password, salt, length, { ...cost, maxmem: 2 ** 40 }))),
  scryptAsync: ({ password, salt, length, ...cost }) =>
    inPool('scrypt', (done) => scrypt(password, salt, length, { ...cost, maxmem: 2 ** 40 }, done)),
  // Half of Node's default pool, which files and DNS need too.
  memoryHardCalls: 2,
};

/** Node has these from 24.7 on, and its older types do not know them. */
const withArgon2 = crypto as unknown as {
  argon2Sync(variant: string, parameters: object): Buffer;
  argon2(variant: string, parameters: object, done: (error: Error | null, key: Buffer) => void): void;
};

/** Node's Argon2 also needs OpenSSL 3.2, and BoringSSL, which reports version 0, has none. */
const hasArgon2 = (): boolean => {
  const [major, minor] = process.versions.openssl.split('.').map(Number);
  return 'argon2' in crypto && (major > 3 || (major === 3 && minor >= 2));
};

const toNodeArgon2 = ({ variant, password, salt, iterations, length, ...rest }: Argon2Request): [string, object] => [
  variant,
  { ...rest, message: password, nonce: salt, passes: iterations, tagLength: length },
];

export function runArgon2(request: Argon2Request): Bytes {
  if (!hasArgon2()) return noble.argon2()[request.variant](...toNobleArgon2(request));
  return new Uint8Array(attempt('Argon2', () => withArgon2.argon2Sync(...toNodeArgon2(request))));
}

export function runArgon2Async(request: Argon2Request): Promise<Bytes> {
  if (!hasArgon2()) return noble.argon2()[`${request.variant}Async`](...toNobleArgon2(request));
  return inPool('Argon2', (done) => withArgon2.argon2(...toNodeArgon2(request), done));
}
