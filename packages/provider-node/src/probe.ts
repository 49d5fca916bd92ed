// Finds what this OpenSSL offers. `getCiphers()` lists names that then fail to load, so each is tried once.
import { type CipherGCMOptions, createCipheriv } from 'node:crypto';
import type { Algorithm } from '@cipherloom/core';
import { aeadEngine } from './aead-engine.ts';
import { type OpenSslCipher, openSslName } from './algorithms.ts';
import { inFipsMode } from './openssl.ts';
import { defaultWrapIv } from './wrap-engine.ts';

export const AEAD_MODES: readonly string[] = ['GCM', 'GCM-SIV', 'CCM', 'OCB', 'Poly1305'];
export const WRAP_MODES: readonly string[] = ['KW', 'KWP'];

export const keyCountOf = (mode: string): number => (mode === 'XTS' ? 2 : 1);

function ivSizeOf({ blockSize }: Algorithm, name: string, mode: string): number {
  if (AEAD_MODES.includes(mode)) return 12;
  if (WRAP_MODES.includes(mode)) return defaultWrapIv(mode).length;
  if (name === 'chacha20') return 16;
  return mode === 'ECB' || mode === 'STREAM' ? 0 : blockSize;
}

/** GCM-SIV checks its tag inside `update`, which a backend may skip when there is nothing to decrypt. */
function verifiesEmptyMessages(name: string, key: Uint8Array, iv: Uint8Array): boolean {
  const { encrypt, decrypt } = aeadEngine(name, key, 16);
  const none = new Uint8Array();
  return (
    decrypt(new Uint8Array(16), iv, none) === undefined && decrypt(encrypt(none, iv, none), iv, none) !== undefined
  );
}

function works(facts: Algorithm, name: string, mode: string, keySize: number, tagLength?: number): boolean {
  // `cipherloom/register` wraps Node's function to add ciphers that OpenSSL lacks.
  const create: typeof createCipheriv =
    Reflect.get(createCipheriv, Symbol.for('cipherloom.original')) ?? createCipheriv;
  // XTS refuses a key whose halves are equal.
  const key = new Uint8Array(keySize * keyCountOf(mode)).fill(1, 0, 1);
  const iv = new Uint8Array(ivSizeOf(facts, name, mode));
  try {
    create(name, key, iv, { authTagLength: AEAD_MODES.includes(mode) ? tagLength : undefined } as CipherGCMOptions);
    return mode !== 'GCM-SIV' || verifiesEmptyMessages(name, key, iv);
  } catch {
    return false;
  }
}

const tried = new Map<string, boolean>();

export function probe({ facts, stem }: OpenSslCipher, mode: string): Algorithm['unavailable'] {
  return (keySize, options) => {
    const prefix = stem(keySize, options);
    if (!prefix) return `has ${facts.name} only with 128 effective key bits`;
    // OpenSSL's key wrap runs AES in software, so the mode is composed over its hardware blocks wherever that is allowed.
    if (WRAP_MODES.includes(mode) && !inFipsMode()) return "uses OpenSSL's own key wrap only in FIPS mode";
    const name = openSslName(prefix, mode);
    const id = `${name} ${keySize} ${options.tagLength} ${inFipsMode()}`;
    if (!tried.has(id)) tried.set(id, works(facts, name, mode, keySize, options.tagLength));
    // Without ECB there are no blocks either, which is the reason given whatever mode was asked for.
    return tried.get(id) ? undefined : `runs an OpenSSL that does not offer ${mode === 'ECB' ? prefix : name}`;
  };
}
