import { getFips } from 'node:crypto';
import type {
  Algorithm,
  BlockDefinition,
  CipherDefinition,
  CipherEngine,
  EngineOptions,
  Provider,
} from '@cipherloom/core';
import { aeadEngine } from './aead-engine.ts';
import { blockCiphers, type OpenSslCipher, streamCiphers } from './algorithms.ts';
import { canCreate } from './openssl.ts';
import { blockEngine, cbcEngine, ctrEngine, ecbEngine, freshEngine, streamEngine } from './plain-engines.ts';

const fips = (): boolean => getFips?.() === 1;

const keyCountOf = (mode: string): number => (mode === 'XTS' ? 2 : 1);

const nameOf = (stem: string, mode: string): string => (mode === 'STREAM' ? stem : `${stem}-${mode.toLowerCase()}`);

const tried = new Map<string, boolean>();

/** `getCiphers()` lists names that then fail to load, so each is tried once. */
function probe({ facts, stem }: OpenSslCipher, mode: string): Algorithm['unavailable'] {
  return (keySize, options) => {
    const prefix = stem(keySize, options);
    if (!prefix) return `has ${facts.name} only with 128 effective key bits`;
    const name = nameOf(prefix, mode);
    const id = `${name} ${keySize} ${options.tagLength} ${fips()}`;
    if (!tried.has(id)) {
      const authenticated = /^(GCM|CCM|OCB|Poly1305)$/.test(mode);
      const ivSize = authenticated ? 12 : mode === 'ECB' || mode === 'STREAM' ? 0 : facts.blockSize;
      tried.set(id, canCreate(name, keySize * keyCountOf(mode), ivSize, authenticated ? options.tagLength : undefined));
    }
    // Without ECB there are no blocks either, which is the reason given whatever mode was asked for.
    return tried.get(id) ? undefined : `runs an OpenSSL that does not offer ${mode === 'ECB' ? prefix : name}`;
  };
}

function createEngine(cipher: OpenSslCipher, mode: string, key: Uint8Array, options: EngineOptions): CipherEngine {
  const stem = cipher.stem(key.length / keyCountOf(mode), options) as string;
  const name = nameOf(stem, mode);
  if (options.tagLength) return aeadEngine(name, key, options.tagLength);
  if (mode === 'ECB') return ecbEngine(name, key);
  if (mode === 'STREAM') return streamEngine(name, key);
  // In FIPS mode no part of a mode may run outside OpenSSL.
  if (mode === 'CBC' && !fips()) return cbcEngine(name, key, cipher.facts.blockSize);
  if (mode === 'CTR' && !fips()) return ctrEngine(stem, key);
  return freshEngine(name, key);
}

const whole = (cipher: OpenSslCipher, mode: string): CipherDefinition => ({
  ...cipher.facts,
  mode,
  unavailable: probe(cipher, mode),
  // OpenSSL 3 keeps a GCM IV in 128 bytes.
  acceptsIv: (length) => length <= 128,
  create: (key, options) => createEngine(cipher, mode, key, options),
});

const block = (cipher: OpenSslCipher): BlockDefinition => ({
  ...cipher.facts,
  unavailable: probe(cipher, 'ECB'),
  create: (key, options) => blockEngine(`${cipher.stem(key.length, options)}-ecb`, key),
});

function createProvider(): Provider {
  const blocks = blockCiphers();
  return {
    name: 'node',
    fips,
    blocks: blocks.map(block),
    ciphers: [
      ...blocks.flatMap((cipher) => ['ECB', ...cipher.modes].map((mode) => whole(cipher, mode))),
      ...streamCiphers().map((cipher) => whole(cipher, cipher.modes[0])),
    ],
  };
}

/** What the running OpenSSL offers. DES, Blowfish and other old ciphers need `node --openssl-legacy-provider`. */
export const node: Provider = /* @__PURE__ */ createProvider();
