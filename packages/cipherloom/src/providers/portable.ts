// The default providers in browsers and wherever else node:crypto is not to be had.
import type { Provider } from '@cipherloom/core';
import loaders from './loaders.cjs';

export const defaultProviders: readonly Provider[] = Object.values({ ...loaders.others, ...loaders.defaults }).map(
  (load) => load(),
);

/** Built in, but used only when a config names them. */
export const otherProviders: readonly Provider[] = [];
