// Derives each key once for all the recipes that share it.
import { CipherloomError } from '@cipherloom/core';
import { type Derive, deriveKey, type KeyRequest } from '../derive.ts';
import { latin1 } from '../encoding/text.ts';
import { QUICK_ITERATIONS } from './choices.ts';

export interface KeyCache {
  readonly derive: Derive;
  /** From now on, a key that would take work is refused. */
  close(): void;
  wipe(): void;
}

/** RC6's key and IV. */
const LONGEST = 128 + 16;
/** AES-256's. Each further hash of output repeats all the iterations, and little else is tried with slow counts. */
const USUAL = 32 + 16;

function lengthToDerive({ kdf, iterations, keySize, ivSize }: KeyRequest): number | undefined {
  if (kdf !== 'pbkdf2' && kdf !== 'evp') return undefined;
  const usual = iterations === 1 ? LONGEST : iterations <= QUICK_ITERATIONS ? 64 : USUAL;
  return keySize + ivSize <= usual ? usual : Math.max(LONGEST, keySize + ivSize);
}

export function createKeyCache(): KeyCache {
  const materials = new Map<string, Uint8Array>();
  let closed = false;
  return {
    derive(request) {
      const { kdf, digest, iterations, password, salt, keySize, ivSize } = request;
      const length = lengthToDerive(request);
      const sizes = length ?? `${keySize}+${ivSize}`;
      const name = `${kdf} ${digest} ${iterations} ${sizes} ${salt.length} ${latin1(salt)}${latin1(password)}`;
      let material = materials.get(name);
      if (!material) {
        if (closed && iterations > 1) throw new CipherloomError('LIMIT', 'The key is already found');
        material = deriveKey(length ? { ...request, keySize: length, ivSize: 0 } : request);
        materials.set(name, material);
      }
      return material;
    },
    close() {
      closed = true;
    },
    wipe() {
      for (const material of materials.values()) material.fill(0);
      materials.clear();
    },
  };
}
