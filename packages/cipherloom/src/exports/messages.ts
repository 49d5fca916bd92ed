export type { AgeKeyPair, Identification, Jwk, Prepared, PreparedJwe, Recipe } from '@cipherloom/formats';
export { identify } from '../identify.ts';
export { ageRecipients, generateAgeKey, generateJweKey, prepareJwe } from '../keys.ts';
export { decrypt, decryptStream, encrypt, encryptStream, prepare, type RecipeCall } from '../messages.ts';
