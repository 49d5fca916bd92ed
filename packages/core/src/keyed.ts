// Makes the objects that hold a key: checks the key's size, has the provider chosen, and remembers that plan.
import { createBlockCipher } from './block-cipher.ts';
import { type Catalog, infoOf } from './catalog.ts';
import { checkBytes, checkKeys, listSizes } from './checks.ts';
import type { Choice, Chooser } from './choice.ts';
import type { CipherDescription, Spec } from './cipher.ts';
import { createEngineSource, type Plan } from './engine-source.ts';
import { fail } from './errors.ts';
import { toFullCipher } from './full-cipher.ts';
import type { Policy } from './policy.ts';
import type { Provider } from './provider.ts';
import type { CipherChoice, FullRegistry } from './registry-types.ts';
import { checkSchedule, needOf, type Resolver } from './request.ts';
import type { Need } from './selection.ts';
import { createSpecCache } from './spec-cache.ts';

export interface Context {
  readonly providers: readonly Provider[];
  readonly policy: Policy;
  readonly catalog: Catalog;
  readonly resolver: Resolver;
  readonly chooser: Chooser;
}

/** Remembered descriptions are never handed out, since a caller may change what it gets. */
export function copyDescription(
  description: CipherDescription,
  keySize: number = description.keySize,
): CipherDescription {
  const copy = { ...description, keySize, keySizes: description.keySizes.slice() };
  if (description.ivSizes) copy.ivSizes = description.ivSizes.slice();
  return copy;
}

function checkKeySize(name: string, sizes: readonly number[], keyLength: number): void {
  if (!sizes.includes(keyLength))
    fail('INVALID_KEY', `${name} takes a key of ${listSizes(sizes)} bytes, got ${keyLength}`);
}

function cannotServe({ catalog, policy }: Context, need: Need, { verdicts }: Choice): never {
  checkSchedule(catalog, need);
  const reasons = verdicts.map(({ provider, reason }) => `${provider} ${reason}`).join('; ');
  return fail(policy === 'fips' ? 'POLICY' : 'UNSUPPORTED', `Cannot serve ${need.name}: ${reasons}`);
}

export function blockCipherMaker(context: Context): FullRegistry['blockCipher'] {
  const { catalog, chooser } = context;
  return (cipher, key, options = {}) => {
    checkKeys(options, ['provider', 'rounds', 'effectiveKeyBits'], 'the options');
    const { name } = catalog.get(cipher);
    checkBytes(key, 'The key', 'INVALID_KEY');
    const { provider, rounds, effectiveKeyBits } = options;
    const need = {
      name,
      cipher: name,
      mode: 'ECB',
      keySizes: [key.length],
      composable: true,
      rounds,
      effectiveKeyBits,
    };
    const choice = chooser.choose(need, provider);
    if (choice.decision) return createBlockCipher(choice.decision, key, need);
    checkKeySize(name, infoOf(catalog.definitions(name)).keySizes, key.length);
    return cannotServe(context, need, choice);
  };
}

function planCipher(context: Context, spec: Spec, keyLength: number, options: CipherChoice, policy: Policy): Plan {
  const request = context.resolver.resolveForKey(spec, keyLength);
  const { mode, description } = request;
  checkKeySize(description.name, description.keySizes, keyLength);
  const need = needOf(request, [keyLength]);
  const choice = context.chooser.choose(need, options.provider);
  return {
    mode,
    description,
    need,
    decision: choice.decision ?? cannotServe(context, need, choice),
    policy,
    keySize: need.keySizes[0],
    deterministic: mode.deterministic,
    externalMac: options.externalMac,
  };
}

const CIPHER_OPTIONS = ['provider', 'externalMac'];

function checkCipherOptions(options: CipherChoice): void {
  checkKeys(options, CIPHER_OPTIONS, 'the options');
  const { provider = '', externalMac = false } = options;
  if (typeof provider !== 'string') fail('INVALID_CONFIG', 'provider must be a name');
  if (typeof externalMac !== 'boolean') fail('INVALID_CONFIG', 'externalMac must be true or false');
}

/** `writingPolicy` decides what the ciphers may encrypt. */
export function cipherMaker(context: Context, writingPolicy: Policy): FullRegistry['cipher'] {
  /** For each spec, its plans by key length and options. */
  const plans = createSpecCache<Map<number | string, Plan>>();
  const noPlans = (): Map<number | string, Plan> => new Map();
  let fipsModes: string | undefined;

  /** A backend can enter and leave FIPS mode while the program runs. */
  function forgetIfFipsChanged(): void {
    let now = '';
    for (const provider of context.providers) now += provider.fips?.() ? 'y' : 'n';
    if (now !== fipsModes) plans.clear();
    fipsModes = now;
  }

  return (spec, key, options) => {
    if (options !== undefined) checkCipherOptions(options);
    checkBytes(key, 'The key', 'INVALID_KEY');
    if (context.policy === 'fips') forgetIfFipsChanged();
    const ofSpec = plans.get(spec, noPlans);
    const variant = options ? JSON.stringify([key.length, options.provider, options.externalMac]) : key.length;
    let plan = ofSpec.get(variant);
    if (!plan) {
      plan = planCipher(context, spec, key.length, options ?? {}, writingPolicy);
      ofSpec.set(variant, plan);
    }
    const description = copyDescription(plan.description, key.length);
    return toFullCipher(plan.mode.create(createEngineSource(plan, key), description));
  };
}
