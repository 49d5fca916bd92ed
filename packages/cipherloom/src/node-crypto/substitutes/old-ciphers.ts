// The ciphers of OpenSSL's legacy provider, as engines of our own providers.
import {
  type Algorithm,
  type CipherDescription,
  type CipherEngine,
  createRegistry,
  type EngineOptions,
  type Provider,
} from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { allModes } from '@cipherloom/modes';
import { defaultProviders } from '#providers';
import { invalidKeyLength } from './errors.ts';

export interface OldCipher {
  readonly description: CipherDescription;
  createEngine(key: Uint8Array): CipherEngine;
}

/** Not the OpenSSL provider, whose calls to node:crypto could lead back here. */
const providers = defaultProviders.filter(({ name }) => name === 'wasm' || name === 'js');

/** CAST5 has fewer rounds for a short key. */
function optionsFor(algorithm: Algorithm, keySize: number, { effectiveKeyBits }: CipherDescription): EngineOptions {
  const [fewest, most] = algorithm.allowedRounds?.(keySize) ?? [1, algorithm.defaultRounds];
  return { rounds: Math.max(fewest, Math.min(algorithm.defaultRounds, most)), effectiveKeyBits };
}

/** Where keys vary in length, OpenSSL ignores the bytes past the longest, and CAST5 fills a short one with zeros. */
function fitKey(key: Uint8Array, keySizes: readonly number[]): Uint8Array {
  if (keySizes.includes(key.length)) return new Uint8Array(key);
  if (keySizes.length === 1 || key.length === 0) throw invalidKeyLength();
  return concatBytes([key.subarray(0, keySizes.at(-1)), new Uint8Array(Math.max(0, keySizes[0] - key.length))]);
}

type Create = (key: Uint8Array) => CipherEngine;

function engineFrom(provider: Provider, description: CipherDescription): Create {
  const { cipher, mode } = description;
  const whole = provider.ciphers?.find((each) => each.name === cipher && each.mode === mode);
  if (whole) return (key) => whole.create(key, optionsFor(whole, key.length, description));
  const block = provider.blocks?.find((each) => each.name === cipher);
  const compose = allModes.find((each) => each.name === mode)?.compose;
  if (!block || !compose) throw new Error(`${provider.name} has no engine for ${description.name}`);
  return (key) => {
    const blocks = block.create(key, optionsFor(block, key.length, description));
    const engine = compose([blocks], description);
    engine.destroy = () => blocks.destroy?.();
    return engine;
  };
}

/** An engine may use its key until it is destroyed. */
function withOwnKey(create: Create, key: Uint8Array): CipherEngine {
  const engine = create(key);
  const { destroy } = engine;
  engine.destroy = () => {
    destroy?.call(engine);
    key.fill(0);
  };
  return engine;
}

function lookUp(name: string): OldCipher {
  const { description, provider } = createRegistry({ providers, modes: allModes, policy: 'legacy' }).explain(name);
  const create = engineFrom(providers.find((each) => each.name === provider) as Provider, description);
  const keySizes = [...description.keySizes];
  return { description, createEngine: (key) => withOwnKey(create, fitKey(key, keySizes)) };
}

const known = new Map<string, OldCipher>();

export function oldCipher(name: string): OldCipher {
  if (!known.has(name)) known.set(name, lookUp(name));
  return known.get(name) as OldCipher;
}

/** What `getCipherInfo` would say. */
export function sizesOf(name: string): { keyLength: number; ivLength: number } {
  const { keySize, ivSize } = oldCipher(name).description;
  return { keyLength: keySize, ivLength: ivSize };
}
