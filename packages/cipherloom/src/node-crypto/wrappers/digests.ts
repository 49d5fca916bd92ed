import crypto from 'node:crypto';
import { asOldDigest, OLD_DIGESTS, type OldDigest } from '../names.ts';
import { type Host, listingAlso, mayAdd, type NodeFunction, standIn, type Wrappers } from './wrap.ts';

type Name = 'createHash' | 'createHmac' | 'hash' | 'pbkdf2' | 'pbkdf2Sync';

export function wrapDigests(host: Host): Wrappers<Name | 'getHashes'> {
  const { createHash } = crypto;
  const inNode: Partial<Record<OldDigest, boolean>> = {};

  /** Each function has its own way to refuse a digest, and `pbkdf2` may do so only later. So one trial serves all. */
  function tryInNode(digest: OldDigest): boolean {
    try {
      createHash(digest);
      return true;
    } catch {
      return false;
    }
  }

  function wrap(name: Name, digestAt: number): NodeFunction {
    const original: NodeFunction = crypto[name];
    return standIn(original, function wrapper(...args) {
      const digest = asOldDigest(args[digestAt]);
      if (!digest || !mayAdd()) return original(...args);
      host.report?.(digest, wrapper);
      inNode[digest] ??= tryInNode(digest);
      if (inNode[digest]) return original(...args);
      args[digestAt] = digest;
      return (host.substitutes()[name] as NodeFunction)(...args);
    });
  }

  return {
    createHash: wrap('createHash', 0),
    createHmac: wrap('createHmac', 0),
    hash: wrap('hash', 0),
    pbkdf2: wrap('pbkdf2', 4),
    pbkdf2Sync: wrap('pbkdf2Sync', 4),
    getHashes: listingAlso(crypto.getHashes, OLD_DIGESTS),
  };
}
