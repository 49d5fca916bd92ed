export { equalBytes } from '@cipherloom/core/bytes';
export { argon2, argon2Async, hash, hkdf, hmac, pbkdf2, pbkdf2Async, scrypt, scryptAsync } from '@cipherloom/digest';
