export { type DigestInfo, type DigestName, digestInfo, listDigests } from './algorithms.ts';
export { createHash, createHmac, type Data, type Hasher, hash, hmac } from './hash.ts';
export { type Argon2Options, argon2, argon2Async } from './kdf/argon2.ts';
export { type HkdfOptions, hkdf } from './kdf/hkdf.ts';
export type { KdfOptions } from './kdf/options.ts';
export { pbkdf2, pbkdf2Async } from './kdf/pbkdf2.ts';
export {
  evpBytesToKey,
  evpBytesToKeyAsync,
  passwordDeriveBytes,
  passwordDeriveBytesAsync,
  pbkdf1,
  pbkdf1Async,
} from './kdf/repeated-hash.ts';
export { type ScryptOptions, scrypt, scryptAsync } from './kdf/scrypt.ts';
export { yieldIfDue } from './turns.ts';
