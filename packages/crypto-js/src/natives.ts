// What Node does faster than JavaScript. The package's `browser` field leaves this module out of browser bundles.
import * as crypto from 'node:crypto';
import { type Cipher, type CipherSpec, createRegistry, type Registry } from '@cipherloom/core';
import { cbcMode, cfbMode, ctrMode, ecbMode, ofbMode } from '@cipherloom/modes';
import { node } from '@cipherloom/provider-node';

type Encoding = 'utf8' | 'latin1' | 'hex' | 'base64';

/** Where OpenSSL lacks an algorithm, as it lacks MD5 in FIPS mode, the answer is undefined. */
interface Natives {
  readonly random: { getRandomValues(words: Uint32Array): unknown };
  toText(bytes: Uint8Array, encoding: Encoding): string;
  /** Skips or replaces whatever is not valid in the encoding. */
  fromText(text: string, encoding: Encoding): Uint8Array;
  hash(name: string, data: Uint8Array): Uint8Array | undefined;
  hmac(name: string, key: Uint8Array, data: Uint8Array): Uint8Array | undefined;
  pbkdf2(name: string, key: Uint8Array, salt: Uint8Array, iterations: number, length: number): Uint8Array | undefined;
  cipher(spec: CipherSpec, key: Uint8Array): Cipher | undefined;
}

function unlessRefused<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

let registry: Registry | undefined;
const served = new Map<string, boolean>();

function cipher(spec: CipherSpec, key: Uint8Array): Cipher | undefined {
  const modes = [cbcMode, cfbMode, ctrMode, ecbMode, ofbMode];
  registry ??= createRegistry({ providers: [node], modes, policy: 'legacy' });
  const id = `${spec.cipher} ${spec.mode}`;
  if (!served.has(id)) served.set(id, registry.providersFor(spec).length > 0);
  return served.get(id) ? registry.cipher(spec, key) : undefined;
}

const onNode: Natives = {
  random: { getRandomValues: (words) => crypto.randomFillSync(words) },
  toText: (bytes, encoding) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(encoding),
  fromText: (text, encoding) => Buffer.from(text, encoding),
  hash: (name, data) => unlessRefused(() => crypto.createHash(name).update(data).digest()),
  hmac: (name, key, data) => unlessRefused(() => crypto.createHmac(name, key).update(data).digest()),
  pbkdf2: (name, key, salt, iterations, length) =>
    unlessRefused(() => crypto.pbkdf2Sync(key, salt, iterations, length, name)),
  cipher,
};

/** A bundler that ignores the `browser` field brings this module to places without node:crypto. */
export const natives: Natives | undefined =
  typeof crypto.createCipheriv === 'function' && typeof Buffer === 'function' ? onNode : undefined;
