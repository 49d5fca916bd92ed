// The default providers in Node. Only OpenSSL loads at once; the others load when a search first reaches them.
import type { Provider } from '@cipherloom/core';
import { node } from '@cipherloom/provider-node';
import loaders from './loaders.cjs';

const lazy = ([name, load]: [string, () => Provider]): Provider => ({
  name,
  get blocks() {
    return load().blocks;
  },
  get ciphers() {
    return load().ciphers;
  },
  get macs() {
    return load().macs;
  },
  get asyncCiphers() {
    return load().asyncCiphers;
  },
});

export const defaultProviders: readonly Provider[] = [node, ...Object.entries(loaders.defaults).map(lazy)];

/** Built in, but used only when a config names them. */
export const otherProviders: readonly Provider[] = Object.entries(loaders.others).map(lazy);
