import type { BlockDefinition, CipherDefinition, Provider } from '@cipherloom/core';
import { aeadEngine } from './aead-engine.ts';
import { type OpenSslCipher, openSslCiphers, openSslName } from './algorithms.ts';
import { chachaEngine, withExtendedNonce } from './chacha-engines.ts';
import { inFipsMode } from './openssl.ts';
import { blockEngine, cbcEngine, ctrEngine, ecbEngine, freshEngine, streamEngine } from './plain-engines.ts';
import { AEAD_MODES, keyCountOf, probe, WRAP_MODES } from './probe.ts';
import { wrapEngine } from './wrap-engine.ts';

type CreateEngine = CipherDefinition['create'];

/** Settles all that does not depend on the key's bytes, since a program may create an engine for each message. */
function engineMaker(cipher: OpenSslCipher, mode: string, stem: string): CreateEngine {
  const name = openSslName(stem, mode);
  if (AEAD_MODES.includes(mode)) return (key, { tagLength = 16 }) => aeadEngine(name, key, tagLength);
  if (WRAP_MODES.includes(mode)) return (key) => wrapEngine(name, mode, key);
  if (mode === 'ECB') return (key) => ecbEngine(name, key);
  if (name === 'chacha20') return chachaEngine;
  if (mode === 'STREAM') return (key) => streamEngine(name, key);
  return (key) => {
    // In FIPS mode no part of a mode may run outside OpenSSL.
    if (mode === 'CBC' && !inFipsMode()) return cbcEngine(name, key, cipher.facts.blockSize);
    if (mode === 'CTR' && !inFipsMode()) return ctrEngine(stem, key);
    return freshEngine(name, key);
  };
}

function whole(cipher: OpenSslCipher, mode: string): CipherDefinition {
  /** By key length. */
  const makers: CreateEngine[] = [];
  const create: CreateEngine = (key, options) => {
    makers[key.length] ??= engineMaker(cipher, mode, cipher.stem(key.length / keyCountOf(mode), options) as string);
    return makers[key.length](key, options);
  };
  return {
    ...cipher.facts,
    mode,
    technique: WRAP_MODES.includes(mode) ? undefined : cipher.facts.technique,
    unavailable: probe(cipher, mode),
    // OpenSSL 3 keeps a GCM IV in 128 bytes.
    acceptsIv: (length) => length <= 128,
    create:
      cipher.facts.name === 'XChaCha20'
        ? (key, options) => withExtendedNonce(key, (subkey) => create(subkey, options))
        : create,
  };
}

const block = (cipher: OpenSslCipher): BlockDefinition => ({
  ...cipher.facts,
  unavailable: probe(cipher, 'ECB'),
  create: (key, options) => blockEngine(`${cipher.stem(key.length, options)}-ecb`, key),
});

function createProvider(): Provider {
  const ciphers = openSslCiphers();
  return {
    name: 'node',
    fips: inFipsMode,
    blocks: ciphers.filter(({ modes }) => modes.includes('ECB')).map(block),
    ciphers: ciphers.flatMap((cipher) => cipher.modes.map((mode) => whole(cipher, mode))),
  };
}

/** What the running OpenSSL offers. DES, Blowfish and other old ciphers need `node --openssl-legacy-provider`. */
export const node: Provider = /* @__PURE__ */ createProvider();
