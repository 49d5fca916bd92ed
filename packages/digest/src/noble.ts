// Our digests and Argon2 in terms of @noble/hashes. Its modules are passed in, so that Node can load them late.
import type * as Argon2 from '@noble/hashes/argon2.js';
import type * as Blake2 from '@noble/hashes/blake2.js';
import type * as Hmac from '@noble/hashes/hmac.js';
import type * as Sha2 from '@noble/hashes/sha2.js';
import type * as Sha3 from '@noble/hashes/sha3.js';
import type { CHash } from '@noble/hashes/utils.js';
import { type Argon2Request, type Bytes, type Digests, digestInfo, type NewerDigest } from './algorithms.ts';

export interface NewerModules {
  sha2(): Pick<typeof Sha2, 'sha512_224' | 'sha512_256'>;
  sha3(): Pick<typeof Sha3, `${'sha3' | 'keccak'}_${224 | 256 | 384 | 512}` | `shake${128 | 256}`>;
  blake2(): Pick<typeof Blake2, 'blake2b' | 'blake2s'>;
}

/** BLAKE2 mixes the size of its result into its first block, so a short one is not a cut long one. */
function withSize(blake2: typeof Blake2.blake2b | typeof Blake2.blake2s, dkLen: number): CHash {
  const create = () => blake2.create({ dkLen });
  const hash = (data: Uint8Array) => create().update(data).digest();
  return Object.assign(hash, blake2, { create, outputLen: dkLen });
}

export function newerHash(modules: NewerModules, name: NewerDigest): CHash {
  const { size } = digestInfo(name);
  const bits = (8 * size) as 224 | 256;
  if (name.startsWith('sha512')) return modules.sha2()[`sha512_${bits}`];
  if (name.startsWith('sha3')) return modules.sha3()[`sha3_${bits}`];
  if (name === 'shake128' || name === 'shake256') return modules.sha3()[name];
  if (name.startsWith('keccak')) return modules.sha3()[`keccak_${bits}`];
  return withSize(modules.blake2()[name.startsWith('blake2b') ? 'blake2b' : 'blake2s'], size);
}

export const nobleDigests = <Name>(find: (name: Name) => CHash, hmac: () => typeof Hmac.hmac): Digests<Name> => ({
  hash: (name, data) => find(name)(data) as Bytes,
  createHash: (name) => find(name).create(),
  createHmac: (name, key) => hmac().create(find(name), key),
});

export const toNobleArgon2 = (request: Argon2Request): [Uint8Array, Uint8Array, Argon2.ArgonOpts] => [
  request.password,
  request.salt,
  {
    t: request.iterations,
    m: request.memory,
    p: request.parallelism,
    dkLen: request.length,
    key: request.secret,
    personalization: request.associatedData,
    maxmem: 2 ** 32 - 1,
  },
];
