// The default providers in browsers and wherever else node:crypto is not to be had.
import type { Provider } from '@cipherloom/core';
import { forge } from '@cipherloom/provider-forge';
import { js } from '@cipherloom/provider-js';
import { noble } from '@cipherloom/provider-noble';
import { tweetnacl } from '@cipherloom/provider-tweetnacl';
import { wasm } from '@cipherloom/provider-wasm';
import { webcrypto } from '@cipherloom/provider-webcrypto';

export const defaultProviders: readonly Provider[] = [webcrypto, wasm, noble, js, forge, tweetnacl];

/** Built in, but used only when a config names them. */
export const otherProviders: readonly Provider[] = [];
