// A recipe on the command line: JSON text or a file, with flags for the common keys on top.
import { decodeText } from '@cipherloom/core/bytes';
import { listFormats, parseRecipe, type Recipe } from '@cipherloom/formats';
import { type Command, Option } from 'commander';
import { UsageError } from '../errors.ts';
import { nameOfInput, readSmallFile } from '../io/input.ts';
import { wholeNumber } from '../options.ts';

/** Each flag sets the recipe's key of the same name. */
const KEY_FLAGS = {
  cipher: ['--cipher <name>', 'such as aes-256-cbc, or the name that the format has for it'],
  mode: ['--mode <name>', 'where the format names it apart from the cipher'],
  kdf: ['--kdf <name>', 'how the password becomes a key'],
  digest: ['--digest <name>', 'the hash in that derivation'],
  iterations: ['--iterations <count>', 'its iterations'],
  keySize: ['--key-size <bytes>', 'the size of the derived key'],
  salt: ['--salt <hex>', 'a salt that is not in the data'],
  iv: ['--iv <hex>', 'an IV that is not in the data'],
  padding: ['--padding <name>', 'such as pkcs7, zero or none'],
} as const;

export type RecipeFlags = { readonly [Key in keyof typeof KEY_FLAGS]?: string | number } & {
  readonly format?: string;
  readonly recipe?: string;
  readonly encoding?: Recipe['encoding'];
  readonly maxIterations?: number;
};

/** A whole recipe; or, where the flags name no format, only what holds for any. */
export type GivenRecipe = (Recipe | { format?: undefined; encoding?: Recipe['encoding'] }) & { maxIterations?: number };

export const encodingOption = (): Option =>
  new Option('--encoding <name>', 'of the ciphertext').choices(['binary', 'hex', 'base64', 'base64url']);

export const maxIterationsOption = (): Option =>
  new Option('--max-iterations <count>', 'the most to accept (default: 5000000)').argParser(wholeNumber);

export function withRecipeFlags(command: Command): Command {
  const add = (option: Option) => command.addOption(option.helpGroup('Recipe:'));
  add(new Option('--format <name>', listFormats().join(', ')));
  add(new Option('--recipe <json|file>', 'the format and its settings, as JSON text or in a file'));
  for (const [flag, description] of Object.values(KEY_FLAGS)) {
    const option = new Option(flag, description);
    add(/<count>|<bytes>/.test(flag) ? option.argParser(wholeNumber) : option);
  }
  add(encodingOption());
  return add(maxIterationsOption());
}

async function readRecipe(source: string): Promise<object> {
  const isText = /^\s*[{[]/.test(source);
  const name = isText ? 'The recipe' : nameOfInput(source);
  const text = isText ? source : decodeText(await readSmallFile(source), name);
  let recipe: unknown;
  try {
    recipe = JSON.parse(text);
  } catch {
    // The parser's message would quote the file, which may be a secret given by mistake.
    const quoting = `Quote it so that the shell keeps the double quotes: '{"format":"openssl"}'`;
    throw new UsageError(
      `${name} is not valid JSON`,
      isText ? quoting : 'It takes straight double quotes, and no comment or last comma.',
    );
  }
  if (typeof recipe === 'object' && recipe && !Array.isArray(recipe)) return recipe;
  throw new UsageError(`${name} must be one JSON object, such as {"format":"openssl"}`);
}

/** `implied` is the format when neither `--format` nor `--recipe` names one. `more` holds a command's own keys. */
export async function recipeFrom(flags: RecipeFlags, implied?: string, more: object = {}): Promise<GivenRecipe> {
  const { recipe, format, encoding, maxIterations } = flags;
  const keys = (Object.keys(KEY_FLAGS) as (keyof typeof KEY_FLAGS)[]).filter((key) => flags[key] !== undefined);
  if (recipe === undefined && format === undefined) {
    const [flag] = keys.map((key) => KEY_FLAGS[key][0].split(' ')[0]);
    if (flag) throw new UsageError(`${flag} needs --format`, `Formats: ${listFormats().join(', ')}.`);
    if (!implied) return { ...more, encoding, maxIterations };
  }
  const base = recipe === undefined ? { format: implied } : await readRecipe(recipe);
  const stated = [...keys.map((key) => [key, flags[key]]), ...Object.entries({ ...more, format, encoding })];
  const overrides = Object.fromEntries(stated.filter(([, value]) => value !== undefined));
  return { ...parseRecipe({ ...base, ...overrides }), maxIterations };
}
