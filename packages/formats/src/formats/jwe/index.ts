export { type JweRecipe, jwe, type PreparedJwe, prepareJwe } from './jwe.ts';
export { generateJweKey, type Jwk } from './keys.ts';
