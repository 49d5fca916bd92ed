// The digests that @noble/hashes lacks. OpenSSL 3 hides MD4 and Whirlpool, and not every build has SM3.
import type { DigestName, Digests, OwnDigest } from '../algorithms.ts';
import { BlockHash } from './block-hash.ts';
import { hmacOver } from './hmac.ts';
import { md4 } from './md4.ts';
import { sm3 } from './sm3.ts';
import { whirlpool } from './whirlpool.ts';

const COMPRESSIONS = { md4, sm3, whirlpool };

export const isOwn = (name: DigestName): name is OwnDigest => name in COMPRESSIONS;

export const createOwnHash = (name: OwnDigest): BlockHash => new BlockHash(COMPRESSIONS[name]);

export const ownDigests: Digests<OwnDigest> = {
  hash: (name, data) => createOwnHash(name).update(data).digest(),
  createHash: createOwnHash,
  createHmac: (name, key) => hmacOver(() => createOwnHash(name), key),
};
