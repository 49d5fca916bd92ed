export type { Encoding } from './encoding/detect.ts';
export { type ByteSource, decrypt, decryptStream, encrypt, encryptStream, type Prepared, prepare } from './messages.ts';
export { type FormatOptions, listFormats, parseRecipe, type RecipeOptions } from './options.ts';
export type { Recipe } from './table.ts';
