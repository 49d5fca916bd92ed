// The digest of TLS 1.0 and 1.1: the MD5 of the data, then its SHA-1.
import { concatBytes } from '@cipherloom/core/bytes';
import type { Digests, Engine } from '../algorithms.ts';
import { hmacOver } from './hmac.ts';

const PARTS = ['md5', 'sha1'] as const;

export function md5Sha1(platform: Digests<'md5' | 'sha1'>): Digests<'md5-sha1'> {
  function createHash(): Engine {
    const engines = PARTS.map((name) => platform.createHash(name));
    return {
      update(data) {
        for (const engine of engines) engine.update(data);
      },
      digest: () => concatBytes(engines.map((engine) => engine.digest())),
    };
  }
  return {
    hash: (_, data) => concatBytes(PARTS.map((name) => platform.hash(name, data))),
    createHash,
    createHmac: (_, key) => hmacOver(createHash, key),
  };
}
