// Derives each key once for all the recipes that share it.
import { CipherloomError } from '@cipherloom/core';
import { latin1 } from '../encoding/text.ts';
import { type Derive, deriveKey, type KeyRequest } from '../schemes/derive.ts';

export interface KeyCache {
  readonly derive: Derive;
  /** From now on, any derivation but the latest is refused if it would take work. */
  close(): void;
  wipe(): void;
}

/** RC6's key and IV. */
const LONGEST = 128 + 16;
/** Enough for all but RC2, RC5 and RC6 under Crypt::CBC. In PBKDF2 their keys take long, so they wait until asked for. */
const USUAL = 64;

function lengthToDerive({ kdf, keySize, ivSize }: KeyRequest): number | undefined {
  if (kdf !== 'pbkdf2' && kdf !== 'evp') return undefined;
  return kdf === 'pbkdf2' && keySize + ivSize <= USUAL ? USUAL : Math.max(LONGEST, keySize + ivSize);
}

export function createKeyCache(): KeyCache {
  const materials = new Map<string, Uint8Array>();
  let latest = '';
  let only: string | undefined;
  return {
    derive(request) {
      const { kdf, digest, iterations, password, salt, keySize, ivSize } = request;
      latest = `${kdf} ${digest} ${iterations} ${salt.length} ${latin1(salt)}${latin1(password)}`;
      const length = lengthToDerive(request);
      const name = `${length ?? `${keySize}+${ivSize}`} ${latest}`;
      let material = materials.get(name);
      if (!material) {
        if (iterations > 1 && (only ?? latest) !== latest)
          throw new CipherloomError('LIMIT', 'The key is already found');
        material = deriveKey(length ? { ...request, keySize: length, ivSize: 0 } : request);
        materials.set(name, material);
      }
      return material;
    },
    close() {
      only ??= latest;
    },
    wipe() {
      for (const material of materials.values()) material.fill(0);
      materials.clear();
    },
  };
}
