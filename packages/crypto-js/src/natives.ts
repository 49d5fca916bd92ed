// What Node does faster than JavaScript. The package's `browser` field swaps this module out of browser bundles.
import * as crypto from 'node:crypto';
import type { CipherEngine } from '@cipherloom/core';
import { node } from '@cipherloom/provider-node';

type Encoding = 'utf8' | 'latin1' | 'hex' | 'base64';

/** Where OpenSSL lacks an algorithm, as it lacks MD5 in FIPS mode, the answer is undefined. */
interface Natives {
  readonly random: { getRandomValues(words: Uint32Array): unknown };
  /** From Node's pool, and not zeroed. */
  allocate(length: number): Uint8Array;
  toText(bytes: Uint8Array, encoding: Encoding): string;
  /** Skips or replaces whatever is not valid in the encoding. */
  fromText(text: string, encoding: Encoding): Uint8Array;
  hash(name: string, data: Uint8Array): Uint8Array | undefined;
  hmac(name: string, key: Uint8Array, data: Uint8Array): Uint8Array | undefined;
  pbkdf2(name: string, key: Uint8Array, salt: Uint8Array, iterations: number, length: number): Uint8Array | undefined;
  engine(cipher: string, mode: string, key: Uint8Array): CipherEngine | undefined;
}

function unlessRefused<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

type CreateEngine = (key: Uint8Array) => CipherEngine | undefined;

function findEngine(cipher: string, mode: string, keySize: number): CreateEngine {
  const definition = node.ciphers?.find((each) => each.name === cipher && each.mode === mode);
  const options = { rounds: definition?.allowedRounds?.(keySize)[0] ?? 0 };
  if (!definition || definition.unavailable?.(keySize, options)) return () => undefined;
  return (key) => definition.create(key, options);
}

const found: Record<string, CreateEngine> = {};

function engine(cipher: string, mode: string, key: Uint8Array): CipherEngine | undefined {
  const id = `${cipher} ${mode} ${key.length}`;
  found[id] ??= findEngine(cipher, mode, key.length);
  return found[id](key);
}

/** `randomInt` draws from a batch, which makes a salt or an IV several times cheaper than a call for it alone. */
function getRandomValues(words: Uint32Array): void {
  if (words.length > 8) crypto.randomFillSync(words);
  else for (let at = 0; at < words.length; at++) words[at] = crypto.randomInt(2 ** 32);
}

const onNode: Natives = {
  random: { getRandomValues },
  allocate: (length) => Buffer.allocUnsafe(length),
  toText: (bytes, encoding) =>
    (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).toString(encoding),
  fromText: (text, encoding) => Buffer.from(text, encoding),
  hash: (name, data) => unlessRefused(() => crypto.createHash(name).update(data).digest()),
  hmac: (name, key, data) => unlessRefused(() => crypto.createHmac(name, key).update(data).digest()),
  pbkdf2: (name, key, salt, iterations, length) =>
    unlessRefused(() => crypto.pbkdf2Sync(key, salt, iterations, length, name)),
  engine,
};

/** A bundler that ignores the `browser` field brings this module to places without node:crypto. */
export const natives: Natives | undefined =
  typeof crypto.createCipheriv === 'function' && typeof Buffer === 'function' ? onNode : undefined;
