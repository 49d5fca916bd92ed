export { type AgeRecipe, age } from './age.ts';
export { type AgeKeyPair, ageRecipients, generateAgeKey } from './keys.ts';
