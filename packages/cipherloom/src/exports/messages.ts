export type { AgeKeyPair, Format, Identification, Jwk, Prepared, PreparedJwe, Recipe } from '@cipherloom/formats';
export { identify } from '../identify.ts';
export { ageRecipients, generateAgeKey, generateJweKey, prepareJwe } from '../keys.ts';
export {
  decrypt,
  decryptStream,
  decryptText,
  encrypt,
  encryptStream,
  encryptText,
  prepare,
  type RecipeCall,
} from '../messages.ts';
