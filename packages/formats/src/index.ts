export type { ByteSource, Prepared } from './calls/prepare.ts';
export type { CallOptions } from './calls/types.ts';
export {
  decrypt,
  decryptStream,
  decryptText,
  encrypt,
  encryptStream,
  encryptText,
  type FormatOptions,
  type Identification,
  identify,
  listFormats,
  parseRecipe,
  partsOf,
  prepare,
  type RecipeOptions,
} from './catalog/calls.ts';
export type { Recipe } from './catalog/list.ts';
export * as field from './contract/checks.ts';
export type { Choice } from './contract/choices.ts';
export type { Clues } from './contract/clues.ts';
export type { Codec, Context, Format } from './contract/format.ts';
export type { Encoding } from './encoding/detect.ts';
export { type AgeKeyPair, type AgeKeys, ageRecipients, generateAgeKey } from './formats/age/keys.ts';
export { type JweOptions, type PreparedJwe, prepareJwe } from './formats/jwe/jwe.ts';
export { generateJweKey, type Jwk, type KeyRing } from './formats/jwe/keys.ts';
export type { IdentifyOptions, Progress } from './identify/options.ts';
export type { IdentifyInput } from './identify/source.ts';
