// Holds a copy of the key, and creates each engine when a message first needs it.
import type { Offer } from './catalog.ts';
import type { Decision, Server } from './choice.ts';
import type { Direction } from './cipher.ts';
import { fail } from './errors.ts';
import type { EngineSource } from './mode.ts';
import { encryptRefusal, type Policy, type Use } from './policy.ts';
import type { AsyncCipherEngine, BlockDefinition, BlockEngine, CipherEngine } from './provider.ts';
import type { Request } from './request.ts';
import { createEngine, type Need } from './selection.ts';

/** All that is decided about a cipher before its key's bytes matter. */
export interface Plan extends Request, Use {
  readonly need: Need;
  readonly decision: Decision;
  readonly policy: Policy;
}

type Engine = CipherEngine | AsyncCipherEngine;

export function createEngineSource(plan: Plan, givenKey: Uint8Array): EngineSource {
  const { mode, description, need, decision, policy, keySize } = plan;
  const key = new Uint8Array(givenKey);
  const keyCheckedLater = policy === 'legacy' && mode.decryptsWithRefusedKeys;
  if (!keyCheckedLater) mode.checkKey?.(givenKey);
  /** In the order of creation. The block engines under a composed mode have no offer of their own. */
  const created: { readonly offer?: Offer; readonly engine: Engine | BlockEngine }[] = [];

  function compose(provider: string, definition: BlockDefinition): CipherEngine {
    const create = (part: Uint8Array): BlockEngine => createEngine(provider, definition, part, need);
    const blocks: BlockEngine[] = [];
    for (let at = 0; at < key.length; at += keySize) {
      const engine = create(key.length > keySize ? key.subarray(at, at + keySize) : key);
      created.push({ engine });
      blocks.push(engine);
    }
    return mode.compose?.(blocks, description, { keySize, create }) as CipherEngine;
  }

  function engineOf(provider: string, offer: Offer): Engine {
    for (const entry of created) if (entry.offer === offer) return entry.engine as Engine;
    const engine =
      offer.kind === 'composed'
        ? compose(provider, offer.definition)
        : createEngine<Engine>(provider, offer.definition, key, need);
    created.push({ offer, engine });
    return engine;
  }

  function pick({ provider, offers }: Server, ivLength: number, async: boolean): Engine | undefined {
    for (const offer of offers) {
      if ((offer.kind === 'async') !== async) continue;
      if (offer.kind === 'composed' || offer.definition.acceptsIv?.(ivLength) !== false)
        return engineOf(provider, offer);
    }
    return undefined;
  }

  function engine(ivLength: number, direction: Direction = 'encrypt', length = 0): CipherEngine {
    const { longMessages } = decision;
    const from = longMessages?.from[direction];
    const kept = longMessages && from !== undefined && length >= from ? pick(longMessages, ivLength, false) : undefined;
    const picked = kept ?? pick(decision, ivLength, false);
    if (picked) return picked as CipherEngine;
    const how = pick(decision, ivLength, true)
      ? 'only by encryptAsync and decryptAsync'
      : `but not with an IV of ${ivLength} bytes`;
    return fail('UNSUPPORTED', `Provider "${decision.provider}" serves ${description.name} ${how}`);
  }

  return {
    provider: decision.provider,
    engine,
    asyncEngine: (ivLength) => pick(decision, ivLength, true) as AsyncCipherEngine | undefined,
    checkEncrypt(ivLength) {
      if (keyCheckedLater) mode.checkKey?.(key);
      const refusal = encryptRefusal(policy, plan, ivLength);
      if (refusal) fail('POLICY', refusal);
    },
    destroy() {
      for (const entry of created) entry.engine.destroy?.();
      created.length = 0;
      key.fill(0);
    },
  };
}
