// The digests that @noble/hashes lacks. OpenSSL 3 hides MD4 and Whirlpool, and not every build has SM3.
import type { DigestName, Digests, Engine, OwnDigest } from '../algorithms.ts';
import { BLOCK_SIZE, BlockHash } from './block-hash.ts';
import { md4 } from './md4.ts';
import { sm3 } from './sm3.ts';
import { whirlpool } from './whirlpool.ts';

const COMPRESSIONS = { md4, sm3, whirlpool };

export const isOwn = (name: DigestName): name is OwnDigest => name in COMPRESSIONS;

export const createOwnHash = (name: OwnDigest): BlockHash => new BlockHash(COMPRESSIONS[name]);

function createHmac(name: OwnDigest, key: Uint8Array): Engine {
  const padded = new Uint8Array(BLOCK_SIZE);
  padded.set(key.length > BLOCK_SIZE ? createOwnHash(name).update(key).digest() : key);
  const [inner, outer] = [0x36, 0x5c].map((mask) => createOwnHash(name).update(padded.map((byte) => byte ^ mask)));
  return { update: (data) => inner.update(data), digest: () => outer.update(inner.digest()).digest() };
}

export const ownDigests: Digests<OwnDigest> = {
  hash: (name, data) => createOwnHash(name).update(data).digest(),
  createHash: createOwnHash,
  createHmac,
};
