export type {
  BlockCipher,
  Cipher,
  CipherDescription,
  CipherInfo,
  CipherSpec,
  Config,
  ErrorCode,
  Explanation,
  MessageOptions,
  Padding,
  Policy,
  Provider,
  Registry,
  Session,
  Spec,
} from '@cipherloom/core';
export { CipherloomError } from '@cipherloom/core';
export { hash, hmac } from '@cipherloom/digest';
export type { AgeKeyPair, Identification, Jwk, Prepared, PreparedJwe, Recipe } from '@cipherloom/formats';
export { toWebStream } from '@cipherloom/modes';
export { identify } from './identify.ts';
export { ageRecipients, generateAgeKey, generateJweKey, prepareJwe } from './keys.ts';
export { builtInProviders, createLoom } from './loom.ts';
export { decrypt, decryptStream, encrypt, encryptStream, prepare, type RecipeCall } from './messages.ts';
