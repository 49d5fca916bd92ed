export {
  type ByteSource,
  decrypt,
  decryptStream,
  encrypt,
  encryptStream,
  type Prepared,
  prepare,
} from './calls/messages.ts';
export { type FormatOptions, listFormats, parseRecipe, type RecipeOptions } from './calls/options.ts';
export type { Encoding } from './encoding/detect.ts';
export { type AgeKeyPair, type AgeKeys, ageRecipients, generateAgeKey } from './formats/age/keys.ts';
export { type JweOptions, type PreparedJwe, prepareJwe } from './formats/jwe/jwe.ts';
export { generateJweKey, type Jwk, type KeyRing } from './formats/jwe/keys.ts';
export type { Recipe } from './formats/list.ts';
export { type IdentifyOptions, identify } from './identify/identify.ts';
export type { Identification } from './identify/rank.ts';
export type { IdentifyInput } from './identify/source.ts';
