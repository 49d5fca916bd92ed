import { CipherloomError, type Registry } from '@cipherloom/core';
import { isEncrypting } from './cipher.ts';
import type { Cipher } from './types.ts';

/** Guards what runs outside the registry, where its policy cannot see. Old data still opens, except under `fips`. */
export function refuseUnlessLegacy(cipher: Cipher, registry: Registry | undefined, what: string): void {
  const policy = registry?.policy ?? 'legacy';
  if (policy === 'legacy' || (policy !== 'fips' && !isEncrypting(cipher))) return;
  throw new CipherloomError('POLICY', `The ${policy} policy refuses ${what}. Opt in with policy: 'legacy'.`);
}
