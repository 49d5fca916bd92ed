// A recipe that the visitor wrote, or edited from one that was found.
import type { Recipe } from 'cipherloom';

/** The page repeats a recipe in the command and the code, so a secret must not be in it. */
const SECRETS = ['password', 'key', 'keys', 'identities', 'macKey'];

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(
      'The recipe is not valid JSON. Put names and text in double quotes, and no comma after the last entry.',
    );
  }
}

export function parseRecipe(text: string): Recipe {
  const recipe = parseJson(text);
  if (typeof recipe !== 'object' || !recipe || !('format' in recipe)) {
    throw new Error(
      'The recipe must be an object with a format, such as {"format": "openssl", "cipher": "aes-256-cbc"}.',
    );
  }
  const secret = SECRETS.find((name) => name in recipe);
  if (secret)
    throw new Error(`A recipe holds no secret. Remove "${secret}", and use the field for the password or key.`);
  return recipe as Recipe;
}
