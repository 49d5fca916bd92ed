// The built-in providers, besides `node`.
// CommonJS, because `require` is the one way to load late and synchronously that bundlers can still follow.
import type { Provider } from '@cipherloom/core';

type Loaders = Record<string, () => Provider>;

/** In order of preference. */
const defaults: Loaders = {
  wasm: () => require('@cipherloom/provider-wasm').wasm,
  noble: () => require('@cipherloom/provider-noble').noble,
  js: () => require('@cipherloom/provider-js').js,
  forge: () => require('@cipherloom/provider-forge').forge,
  tweetnacl: () => require('@cipherloom/provider-tweetnacl').tweetnacl,
};

/** First in a browser. In Node, they serve only when a config names them. */
const others: Loaders = {
  webcrypto: () => require('@cipherloom/provider-webcrypto').webcrypto,
};

const loaders: Record<'defaults' | 'others', Loaders> = { defaults, others };

export = loaders;
