import type { Registry } from '@cipherloom/core';
import { isEncrypting } from './cipher.ts';
import type { Cipher } from './types.ts';

/**
 * Guards what runs outside the registry, where its policy cannot see. Old data still opens, except under `fips`.
 * The error is core's in name, code and brand, without core's weight in a browser bundle.
 */
export function refuseUnlessLegacy(cipher: Cipher, registry: Registry | undefined, what: string): void {
  const policy = registry?.policy ?? 'legacy';
  if (policy === 'legacy' || (policy !== 'fips' && !isEncrypting(cipher))) return;
  const error = new Error(`The ${policy} policy refuses ${what}. Opt in with policy: 'legacy'.`);
  throw Object.assign(error, { name: 'CipherloomError', code: 'POLICY', [Symbol.for('cipherloom.error')]: true });
}
