// CommonJS, because `require` is the one way to load late and synchronously that bundlers can still follow.
import type { Provider } from '@cipherloom/core';

/** In order of preference. */
const loaders: Record<string, () => Provider> = {
  noble: () => require('@cipherloom/provider-noble').noble,
  js: () => require('@cipherloom/provider-js').js,
  forge: () => require('@cipherloom/provider-forge').forge,
  tweetnacl: () => require('@cipherloom/provider-tweetnacl').tweetnacl,
};

export = loaders;
