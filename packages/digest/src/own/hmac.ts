// RFC 2104, for digests with blocks of 64 bytes.
import type { Engine } from '../algorithms.ts';
import { BLOCK_SIZE } from './block-hash.ts';

export function hmacOver(createHash: () => Engine, key: Uint8Array): Engine {
  function startWith(data: Uint8Array): Engine {
    const engine = createHash();
    engine.update(data);
    return engine;
  }
  const padded = new Uint8Array(BLOCK_SIZE);
  padded.set(key.length > BLOCK_SIZE ? startWith(key).digest() : key);
  const [inner, outer] = [0x36, 0x5c].map((mask) => startWith(padded.map((byte) => byte ^ mask)));
  return {
    update: (data) => inner.update(data),
    digest() {
      outer.update(inner.digest());
      return outer.digest();
    },
  };
}
