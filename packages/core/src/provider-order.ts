// The configured providers, in the order that `providers`, `prefer` and a pin give them.
import { kindOf } from './checks.ts';
import { fail } from './errors.ts';
import type { Provider } from './provider.ts';
import type { Config } from './registry-types.ts';
import { didYouMean } from './suggest.ts';

export interface ProviderOrder {
  named(name: string): Provider;
  hasPreference(algorithm: string): boolean;
  /** The pinned provider alone, or else all of them with the preferred one first. */
  candidates(algorithm: string, pin?: string): Provider[];
}

/** A copy of the list, once it is known to be sound. */
export function checkProviders(given: readonly Provider[]): Provider[] {
  if (!Array.isArray(given) || given.length === 0 || given.some((provider) => !provider?.name)) {
    fail('INVALID_CONFIG', 'providers must list one or more provider objects, each with its own name');
  }
  const names = given.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) fail('INVALID_CONFIG', `providers lists "${repeated}" twice`);
  return [...given];
}

/** `ownName` turns any spelling of an algorithm into the name that it is asked for by. */
export function createProviderOrder(
  providers: readonly Provider[],
  ownName: (algorithm: string) => string,
  prefer: Config['prefer'] = {},
): ProviderOrder {
  function named(name: string): Provider {
    const provider = providers.find((each) => each.name === name);
    if (provider) return provider;
    const names = providers.map((each) => each.name);
    return fail('INVALID_CONFIG', `Provider "${String(name)}" is not configured.${didYouMean(name, names)}`);
  }

  if (kindOf(prefer) !== 'object') fail('INVALID_CONFIG', "prefer must be an object such as { AES: 'noble' }");
  const preferred = new Map(Object.entries(prefer).map(([algorithm, name]) => [ownName(algorithm), named(name)]));

  return {
    named,
    hasPreference: (algorithm) => preferred.has(algorithm),
    candidates(algorithm, pin) {
      if (pin !== undefined) return [named(pin)];
      const first = preferred.get(algorithm) ?? providers[0];
      return [first, ...providers.filter((provider) => provider !== first)];
    },
  };
}
