// The registry that the application chose, if it chose one.
import type { Registry } from '@cipherloom/core';

// A dependency tree may hold several copies of this package, and one setting must reach them all.
const SLOT: unique symbol = Symbol.for('cipherloom.crypto-js.registry');
const shared = globalThis as { [SLOT]?: Registry };

export const getRegistry = (): Registry | undefined => shared[SLOT];

/** Ciphers created from now on use this registry's providers and policy. `undefined` restores the default. */
export function setRegistry(registry: Registry | undefined): void {
  if (registry !== undefined && typeof registry?.blockCipher !== 'function') {
    throw new TypeError("setRegistry takes a registry, such as createLoom({ policy: 'legacy' }), or undefined");
  }
  shared[SLOT] = registry;
}
