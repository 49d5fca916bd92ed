// Holds a copy of the key, and creates each engine when a message first needs it.
import type { Offer } from './catalog.ts';
import { fail } from './errors.ts';
import type { EngineSource } from './mode.ts';
import type { AsyncCipherEngine, CipherEngine } from './provider.ts';
import type { Request } from './request.ts';
import { createEngine, type Need } from './selection.ts';

/** All that is decided about a cipher before its key's bytes matter. */
export interface Plan extends Request {
  readonly need: Need;
  readonly provider: string;
  readonly offers: readonly Offer[];
  /** Why the policy forbids encrypting. */
  readonly refusal?: string;
}

export function createEngineSource(plan: Plan, givenKey: Uint8Array): EngineSource {
  const { mode, description, need, provider, offers, refusal } = plan;
  const key = new Uint8Array(givenKey);
  const [keySize] = need.keySizes;
  const engines: (CipherEngine | AsyncCipherEngine)[] = [];
  const created: { destroy?(): void }[] = [];

  function keep<Engine extends { destroy?(): void }>(engine: Engine): Engine {
    created.push(engine);
    return engine;
  }

  function create({ kind, definition }: Offer): CipherEngine | AsyncCipherEngine {
    if (kind !== 'composed') return createEngine<CipherEngine | AsyncCipherEngine>(provider, definition, key, need);
    const keys = key.length > keySize ? [key.subarray(0, keySize), key.subarray(keySize)] : [key];
    const blocks = keys.map((part) => keep(createEngine(provider, definition, part, need)));
    return mode.compose?.(blocks, description) as CipherEngine;
  }

  function pick(ivLength: number, async: boolean): CipherEngine | AsyncCipherEngine | undefined {
    for (let index = 0; index < offers.length; index++) {
      const offer = offers[index];
      if ((offer.kind === 'async') !== async) continue;
      if (offer.kind !== 'composed' && offer.definition.acceptsIv?.(ivLength) === false) continue;
      engines[index] ??= keep(create(offer));
      return engines[index];
    }
    return undefined;
  }

  function refuse(ivLength: number): never {
    const how = pick(ivLength, true)
      ? 'only by encryptAsync and decryptAsync'
      : `but not with an IV of ${ivLength} bytes`;
    fail('UNSUPPORTED', `Provider "${provider}" serves ${description.name} ${how}`);
  }

  return {
    provider,
    engine: (ivLength) => (pick(ivLength, false) as CipherEngine) ?? refuse(ivLength),
    asyncEngine: (ivLength) => pick(ivLength, true) as AsyncCipherEngine,
    checkEncrypt: () => refusal && fail('POLICY', refusal),
    destroy() {
      for (const engine of created.splice(0)) engine.destroy?.();
      key.fill(0);
    },
  };
}
