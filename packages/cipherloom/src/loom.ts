import { CipherloomError, type Config, createRegistry, type FullRegistry, type Provider } from '@cipherloom/core';
import { checkKeys, didYouMean } from '@cipherloom/core/bytes';
import { allMacs, allModes } from '@cipherloom/modes';
import { defaultProviders, otherProviders } from '#providers';
import { crossovers } from './routing.ts';

/** Every provider that a config can name here, the defaults first and in their order. */
export const builtInProviders: readonly Provider[] = [...defaultProviders, ...otherProviders];

function toProvider(entry: string | Provider): Provider {
  if (typeof entry !== 'string') return entry;
  const provider = builtInProviders.find(({ name }) => name === entry);
  if (provider) return provider;
  const names = builtInProviders.map(({ name }) => name);
  throw new CipherloomError(
    'INVALID_CONFIG',
    `There is no built-in provider "${entry}" here.${didYouMean(entry, names)}`,
  );
}

/** A registry with every mode, and by default every provider and the `safe` policy. Reads no file or environment. */
export function createLoom(config: Config = {}): FullRegistry {
  checkKeys(config, ['providers', 'prefer', 'policy'], 'the config');
  const { providers = defaultProviders } = config;
  if (!Array.isArray(providers)) {
    throw new CipherloomError('INVALID_CONFIG', "providers must be a list, such as ['node', 'noble']");
  }
  return createRegistry({
    ...config,
    providers: providers.map(toProvider),
    modes: allModes,
    macs: allMacs,
    // A list of the user's own is followed as it is written.
    crossovers: config.providers ? [] : crossovers,
  });
}
