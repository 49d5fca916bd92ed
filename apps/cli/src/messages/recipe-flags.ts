// A recipe on the command line: JSON text or a file, with flags for the common keys on top.
import { decodeText } from 'cipherloom/core/bytes';
import { listFormats, parseRecipe, type Recipe } from 'cipherloom/formats';
import { type Command, Option } from 'commander';
import { UsageError } from '../errors.ts';
import { nameOfInput, readSmallFile } from '../io/input.ts';
import { wholeNumber } from '../options.ts';

/** Each flag sets the recipe's key of the same name. Rarer keys go in `--recipe`. */
const KEY_FLAGS = {
  cipher: ['--cipher <name>', "such as aes-256-cbc, or the tool's own name for it"],
  mode: ['--mode <name>', 'such as cbc, if --cipher does not include it'],
  padding: ['--padding <name>', 'such as pkcs7, zero or none'],
  kdf: ['--kdf <name>', 'how the key is derived, such as pbkdf2 or sha256-hex'],
  digest: ['--digest <name>', 'the hash that the KDF uses'],
  iterations: ['--iterations <count>', 'of the KDF'],
  keySize: ['--key-size <bytes>', 'the size of the derived key'],
  passwordEncoding: ['--password-encoding <name>', 'such as utf-16le; for custom also hex or base64'],
  salt: ['--salt <value>', 'a salt that is not in the data: hex, text:... or base64:...'],
  saltLength: ['--salt-length <bytes>', 'of a salt that is in the data'],
  iv: ['--iv <value>', 'an IV that is not in the data: hex, text:... or base64:...'],
  ivFirst: ['--iv-first', 'the data starts with the IV'],
  layout: ['--layout <parts>', "custom: such as 'hex(iv):hex(ciphertext)'"],
  ivFrom: ['--iv-from <source>', 'custom: zero, key, password or kdf'],
  fitKey: ['--fit-key', 'custom: fill a short key with zeros, and cut a long one'],
  variant: ['--variant <name>', 'rails, laravel: such as credentials or cookie'],
  name: ['--name <cookie>', "rails, laravel: the cookie's name"],
  serializer: ['--serializer <name>', 'rails, laravel: such as json or none'],
  purpose: ['--purpose <text>', 'rails: what the message was written for'],
  ignoreExpiry: ['--ignore-expiry', 'rails: open an expired message'],
  maxAge: ['--max-age <seconds>', 'fernet: refuse an older token'],
} as const;

/** These belong to formats whose messages describe themselves, so reading takes them without `--format`. */
const NEED_NO_FORMAT: readonly string[] = ['variant', 'name', 'serializer', 'purpose', 'ignoreExpiry', 'maxAge'];

export type RecipeFlags = { readonly [Key in keyof typeof KEY_FLAGS]?: string | number | boolean } & {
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
    add(/<(count|bytes|seconds)>/.test(flag) ? option.argParser(wholeNumber) : option);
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
  const given = keys.map((key) => [key, flags[key]]);
  if (recipe === undefined && format === undefined) {
    const needing = keys.filter((key) => implied || !NEED_NO_FORMAT.includes(key));
    const [flag] = needing.map((key) => KEY_FLAGS[key][0].split(' ')[0]);
    if (flag) throw new UsageError(`${flag} needs --format`, `Formats: ${listFormats().join(', ')}.`);
    if (!implied) return { ...more, ...Object.fromEntries(given), encoding, maxIterations };
  }
  const base = recipe === undefined ? { format: implied } : await readRecipe(recipe);
  const stated = [...given, ...Object.entries({ ...more, format, encoding })];
  const overrides = Object.fromEntries(stated.filter(([, value]) => value !== undefined));
  return { ...parseRecipe({ ...base, ...overrides }), maxIterations };
}
