import { createBlockCipher } from './block-cipher.ts';
import { createCatalog, type Offer } from './catalog.ts';
import { checkBytes, checkKeys, kindOf, listSizes } from './checks.ts';
import type { Spec } from './cipher.ts';
import { createEngineSource, type Plan } from './engine-source.ts';
import { fail } from './errors.ts';
import { encryptRefusal, parsePolicy } from './policy.ts';
import type { BlockDefinition, Provider } from './provider.ts';
import type { Explanation, ProviderVerdict, Registry, RegistryOptions } from './registry-types.ts';
import { createResolver, type Request } from './request.ts';
import { type Need, scheduleProblem, select } from './selection.ts';
import { didYouMean } from './suggest.ts';

const needOf = ({ mode, description }: Request, keySizes: readonly number[]): Need => ({
  ...description,
  keySizes: keySizes.map((size) => size / (mode.keyCount ?? 1)),
  nativeMode: mode.nativeMode ? mode.nativeMode(description) : mode.name,
  composable: !!mode.compose,
});

function checkKeySize(name: string, sizes: readonly number[], key: Uint8Array): void {
  if (sizes.includes(key.length)) return;
  fail('INVALID_KEY', `${name} takes a key of ${listSizes(sizes)} bytes, got ${key.length}`);
}

const MAX_PLANS = 256;

/** Undefined for a spec that JSON would not capture whole. */
function planId(spec: Spec, keySize: number, pin: string | undefined): string | undefined {
  const isFlat = (value: unknown): boolean => /^(string|number|undefined)/.test(typeof value);
  const captured =
    typeof spec === 'string' ||
    (!!spec && Object.getPrototypeOf(spec) === Object.prototype && Object.values(spec).every(isFlat));
  return captured && isFlat(pin) ? JSON.stringify({ spec, keySize, pin }) : undefined;
}

/** A registry over exactly these providers and modes. */
export function createRegistry(options: RegistryOptions): Registry {
  checkKeys(options, ['providers', 'modes', 'prefer', 'policy'], 'the config');
  const policy = parsePolicy(options.policy);
  const providers: Provider[] = Array.isArray(options.providers) ? [...options.providers] : [];
  const names = providers.map((provider) => provider?.name);
  if (names.length === 0 || names.some((name, index) => !name || names.indexOf(name) < index)) {
    fail('INVALID_CONFIG', 'providers must list one or more provider objects, each with its own name');
  }
  const { modes = [] } = options;
  if (!Array.isArray(modes) || modes.some((mode) => !mode?.configure)) {
    fail('INVALID_CONFIG', 'modes must list mode objects, such as gcmMode');
  }
  const catalog = createCatalog(providers);
  const resolve = createResolver(catalog, modes);
  // Planning costs more than a short message does. FIPS mode can change at run time, so its plans are not kept.
  const plans = new Map<string, Plan>();

  const named = (name: string): Provider =>
    providers[names.indexOf(name)] ??
    fail('INVALID_CONFIG', `Provider "${name}" is not configured.${didYouMean(name, names)}`);

  const { prefer = {} } = options;
  if (kindOf(prefer) !== 'object') fail('INVALID_CONFIG', "prefer must be an object such as { AES: 'noble' }");
  const preferred = new Map(Object.entries(prefer).map(([cipher, name]) => [catalog.get(cipher).name, named(name)]));
  const inOrder = (cipher: string): Provider[] => [...new Set([preferred.get(cipher) ?? providers[0], ...providers])];
  const judge = (provider: Provider, need: Need): Offer[] | string =>
    select(provider, catalog.offers(provider, need.cipher), need, policy);

  /** The first provider that serves at once, with the asynchronous offers of those before it. */
  function choose(need: Need, pin: string | undefined, checkKey?: () => void): [provider: string, offers: Offer[]] {
    const reasons: string[] = [];
    let chosen: [string, Offer[]] | undefined;
    for (const provider of pin === undefined ? inOrder(need.cipher) : [named(pin)]) {
      const verdict = judge(provider, need);
      if (typeof verdict === 'string') {
        reasons.push(`${provider.name} ${verdict}`);
        continue;
      }
      chosen = [provider.name, [...(chosen?.[1] ?? []), ...verdict]];
      if (verdict.some((offer) => offer.kind !== 'async')) break;
    }
    if (chosen) return chosen;
    checkKey?.();
    checkSchedule(need);
    return fail(policy === 'fips' ? 'POLICY' : 'UNSUPPORTED', `Cannot serve ${need.name}: ${reasons.join('; ')}`);
  }

  function checkSchedule(need: Need): void {
    const problems = need.keySizes.map((size) => scheduleProblem(catalog.get(need.cipher), size, need));
    if (problems.every(Boolean)) fail('INVALID_CONFIG', problems[0] as string);
  }

  function plan(spec: Spec, key: Uint8Array, pin: string | undefined): Plan {
    let request = resolve(spec, false);
    if (!request.description.keySizes.includes(key.length)) request = resolve(spec, true);
    const { description } = request;
    checkKeySize(description.name, description.keySizes, key);
    const need = needOf(request, [key.length]);
    const [provider, offers] = choose(need, pin);
    return { ...request, need, provider, offers, refusal: encryptRefusal(policy, description, need.keySizes[0]) };
  }

  function resolveFully(spec: Spec): [Request, Need] {
    const request = resolve(spec, true);
    const need = needOf(request, request.description.keySizes);
    checkSchedule(need);
    return [request, need];
  }

  function explain(spec: Spec): Explanation {
    const [{ description }, need] = resolveFully(spec);
    const verdicts = inOrder(need.cipher).map((provider): ProviderVerdict => {
      const verdict = judge(provider, need);
      return typeof verdict === 'string'
        ? { provider: provider.name, serves: false, reason: verdict }
        : { provider: provider.name, serves: (verdict.find(({ kind }) => kind !== 'async') ?? verdict[0]).kind };
    });
    const serving = verdicts.filter(({ serves }) => serves);
    return {
      description,
      provider: (serving.find(({ serves }) => serves !== 'async') ?? serving[0])?.provider,
      providers: verdicts,
      encryptRefusal: encryptRefusal(policy, description, description.keySize),
    };
  }

  const providersFor = (spec: Spec): string[] =>
    explain(spec).providers.flatMap(({ provider, serves }) => (serves ? provider : []));

  function providersInMode(cipher: string, mode: string): string[] {
    try {
      return providersFor({ cipher, mode });
    } catch {
      return []; // The mode does not take this block size.
    }
  }

  return {
    policy,
    providers: [...names],
    info: catalog.info,
    describe: (spec) => resolveFully(spec)[0].description,
    explain,
    providersFor,

    list: () =>
      catalog
        .names()
        .sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
        .flatMap((cipher) => {
          const serving = modes.map((mode) => providersInMode(cipher, mode.name));
          const listing = {
            ...catalog.info(cipher),
            providers: inOrder(cipher).flatMap(({ name }) => (serving.flat().includes(name) ? name : [])),
            modes: modes.flatMap(({ name }, index) => (serving[index].length > 0 ? name : [])),
          };
          return listing.modes.length > 0 ? listing : [];
        }),

    blockCipher(cipher, key, choice = {}) {
      checkKeys(choice, ['provider', 'rounds', 'effectiveKeyBits'], 'the options');
      const { name } = catalog.get(cipher);
      checkBytes(key, 'The key', 'INVALID_KEY');
      const need = { ...choice, name, cipher: name, mode: 'ECB', keySizes: [key.length], composable: true };
      const [provider, [offer]] = choose(need, choice.provider, () =>
        checkKeySize(name, catalog.info(name).keySizes, key),
      );
      return createBlockCipher(provider, offer.definition as BlockDefinition, key, need);
    },

    cipher(spec, key, choice = {}) {
      checkKeys(choice, ['provider'], 'the options');
      checkBytes(key, 'The key', 'INVALID_KEY');
      const id = policy === 'fips' ? undefined : planId(spec, key.length, choice.provider);
      const known = id && plans.get(id);
      const chosen = known || plan(spec, key, choice.provider);
      if (id && !known) {
        if (plans.size >= MAX_PLANS) plans.clear();
        plans.set(id, chosen);
      }
      chosen.mode.checkKey?.(key);
      return chosen.mode.create(createEngineSource(chosen, key), { ...chosen.description, keySize: key.length });
    },
  };
}
