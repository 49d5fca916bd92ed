export { type SjclRecipe, sjcl } from './sjcl.ts';
