// @noble/hashes, for everywhere but Node.
import { hmac } from '@noble/hashes/hmac.js';
import { md5, ripemd160, sha1 } from '@noble/hashes/legacy.js';
import { pbkdf2 } from '@noble/hashes/pbkdf2.js';
import { scrypt, scryptAsync } from '@noble/hashes/scrypt.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import type { Backend, Bytes, DigestName, Pbkdf2Request } from './algorithms.ts';

const HASHES = { md5, sha1, sha224, sha256, sha384, sha512, ripemd160 };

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

/** A message is the quickest way to the back of the queue: timers are slowed to 4 ms, or 1 s in a hidden tab. */
function nextTask(): Promise<void> {
  if (typeof MessageChannel !== 'function') return new Promise((resolve) => setTimeout(resolve));
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(0);
  });
}

export const backend: Backend = {
  hash: (name, data) => HASHES[name](data),
  createHash: (name) => HASHES[name].create(),
  createHmac: (name, key) => hmac.create(HASHES[name], key),
  pbkdf2: ({ name, password, salt, iterations, length }) =>
    name === 'whirlpool' ? undefined : pbkdf2(HASHES[name], password, salt, { c: iterations, dkLen: length }),
  pbkdf2Async: pbkdf2OnWebCrypto,
  scrypt: ({ password, salt, length, ...cost }) => scrypt(password, salt, { ...cost, dkLen: length, maxmem: 2 ** 40 }),
  scryptAsync: ({ password, salt, length, ...cost }) =>
    scryptAsync(password, salt, { ...cost, dkLen: length, maxmem: 2 ** 40 }),
  // They would share one thread, so a second call would add memory and no speed.
  memoryHardCalls: 1,
  nextTask,
};
