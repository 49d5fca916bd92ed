export { type AgeKeyPair, type AgeKeys, ageRecipients, generateAgeKey } from './age/keys.ts';
export type { Encoding } from './encoding/detect.ts';
export { type JweOptions, type PreparedJwe, prepareJwe } from './jwe/jwe.ts';
export { generateJweKey, type Jwk, type KeyRing } from './jwe/keys.ts';
export { type ByteSource, decrypt, decryptStream, encrypt, encryptStream, type Prepared, prepare } from './messages.ts';
export { type FormatOptions, listFormats, parseRecipe, type RecipeOptions } from './options.ts';
export type { Recipe } from './table.ts';
