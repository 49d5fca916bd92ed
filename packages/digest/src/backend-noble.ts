// @noble/hashes, for everywhere but Node.
import { hmac } from '@noble/hashes/hmac.js';
import { md5, ripemd160, sha1 } from '@noble/hashes/legacy.js';
import { pbkdf2 } from '@noble/hashes/pbkdf2.js';
import { scrypt } from '@noble/hashes/scrypt.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import type { Backend } from './algorithms.ts';

const HASHES = { md5, sha1, sha224, sha256, sha384, sha512, ripemd160 };

export const backend: Backend = {
  hash: (name, data) => HASHES[name](data),
  createHash: (name) => HASHES[name].create(),
  createHmac: (name, key) => hmac.create(HASHES[name], key),
  pbkdf2: (name, password, salt, c, dkLen) => pbkdf2(HASHES[name], password, salt, { c, dkLen }),
  scrypt: (password, salt, cost, dkLen) => scrypt(password, salt, { ...cost, dkLen, maxmem: 2 ** 40 }),
};
