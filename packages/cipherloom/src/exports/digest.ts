export { equalBytes } from '@cipherloom/core/bytes';
export { hash, hkdf, hmac, pbkdf2, pbkdf2Async, scrypt, scryptAsync } from '@cipherloom/digest';
