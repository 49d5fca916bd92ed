export { createFromPassword, createOldCipher } from './ciphers.ts';
export { createHash, createHmac, hash } from './hashes.ts';
export { decryptPkcs1, unlockKey } from './keys.ts';
export { pbkdf2, pbkdf2Sync } from './pbkdf2.ts';
