import { equalBytes } from '@cipherloom/core/bytes';
import type { KeyCache, KeyRequest } from '../contract/keys.ts';

/** A format may derive a key, an IV and a MAC key apart. */
const KEPT = 4;

interface Entry {
  readonly request: KeyRequest;
  readonly material: Promise<Uint8Array>;
}

const isSame = (a: KeyRequest, b: KeyRequest): boolean =>
  a.kdf === b.kdf &&
  a.digest === b.digest &&
  a.iterations === b.iterations &&
  a.keySize === b.keySize &&
  a.ivSize === b.ivSize &&
  equalBytes(a.salt, b.salt) &&
  equalBytes(a.password, b.password) &&
  (a.parameters === b.parameters || JSON.stringify(a.parameters) === JSON.stringify(b.parameters));

/** Derives again only when the salt or the settings change, as between a table's rows. */
export function rememberLast(): KeyCache {
  let entries: Entry[] = [];
  return (request, derive) => {
    const known = entries.find((entry) => isSame(entry.request, request));
    if (known) return known.material;
    const kept = { ...request, salt: new Uint8Array(request.salt), password: new Uint8Array(request.password) };
    const entry = { request: kept, material: (async () => derive(kept))() };
    entries = [entry, ...entries.slice(0, KEPT - 1)];
    // A failure may be a passing lack of memory, so it is not kept.
    entry.material.catch(() => {
      entries = entries.filter((other) => other !== entry);
    });
    return entry.material;
  };
}
