export { type DigestInfo, type DigestName, digestInfo, listDigests } from './algorithms.ts';
export { createHash, createHmac, type Data, type Hasher, hash, hmac } from './hash.ts';
export {
  evpBytesToKey,
  type HkdfOptions,
  hkdf,
  type KdfOptions,
  passwordDeriveBytes,
  pbkdf1,
  pbkdf2,
  type ScryptOptions,
  scrypt,
} from './kdf.ts';
