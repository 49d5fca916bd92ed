// The old side of a migration. Recipes and secrets may each be repeated, and each secret is tried with each recipe.
import { CipherloomError, type Registry } from 'cipherloom/core';
import { type OldRecipe, prepareMigration } from 'cipherloom/migrate';
import type { Command } from 'commander';
import { givenPassword, readPassword } from '../io/password.ts';
import { givenKey, type KeyFlags } from '../messages/key-flags.ts';
import { type RecipeFlags, recipeFrom } from '../messages/recipe-flags.ts';
import { collect, givenMacKey, type MacKeyFlags, readKeyFiles, type Secrets } from '../messages/secrets.ts';
import type { TableFlags } from '../tables/flags.ts';

const SECRET_FLAGS = ['passwordFile', 'passwordEnv', 'keyFile', 'keyEnv'] as const;

/** A flag's value, and its place among the secrets on the command line. */
type Placed = readonly [value: string, place: number];

type RepeatedSecrets = { readonly [Flag in (typeof SECRET_FLAGS)[number]]?: readonly Placed[] };

export interface OldFlags extends Omit<RecipeFlags, 'recipe'>, RepeatedSecrets, MacKeyFlags, TableFlags {
  readonly recipe?: readonly string[];
  readonly keyEncoding?: KeyFlags['keyEncoding'];
  readonly identity?: readonly string[];
  readonly maxWorkFactor?: number;
  readonly trustPassword?: boolean;
}

/** Lets the command's `--recipe`, password and key flags be repeated and mixed. */
export function allowSeveral(command: Command): void {
  let place = 0;
  for (const option of command.options) {
    const name = option.attributeName();
    if (name === 'recipe') option.argParser(collect);
    else if (SECRET_FLAGS.some((flag) => flag === name)) {
      option.argParser((value, earlier: readonly Placed[] = []) => [...earlier, [value, place++] as const]);
      Object.assign(option, { conflictsWith: [] });
    } else continue;
    option.description += ' (repeatable)';
  }
}

/** In the order given. */
export async function oldSecrets(flags: OldFlags): Promise<Secrets[]> {
  const named = SECRET_FLAGS.flatMap((flag) => (flags[flag] ?? []).map(([value, place]) => ({ flag, value, place })));
  const secrets: Secrets[] = [];
  for (const { flag, value } of named.sort((a, b) => a.place - b.place)) {
    const one = { [flag]: value, keyEncoding: flags.keyEncoding };
    secrets.push((await givenKey(one)) ?? { password: await givenPassword(one as object) });
  }
  const identities = flags.identity && (await readKeyFiles(flags.identity, 'identity'));
  return identities ? [{ ...secrets[0], identities }, ...secrets.slice(1)] : secrets;
}

/** Why a recipe and a secret do not go together, if they do not. */
function misfit(pair: OldRecipe, loom: Registry): Error | undefined {
  try {
    prepareMigration({ from: pair, to: { key: new Uint8Array(32) }, loom }).destroy();
    return undefined;
  } catch (error) {
    if (error instanceof CipherloomError) return error;
    throw error;
  }
}

/** Among several recipes, one that has its IV or salt elsewhere goes without the row's. */
function withRowParts(pair: OldRecipe, flags: OldFlags, loom: Registry): OldRecipe {
  const perRow = (['iv', 'salt'] as const).filter((part) => flags[`${part}Column`]);
  if (perRow.length === 0 || !pair.format) return pair;
  const choices = (flags.recipe?.length ?? 0) > 1 ? [perRow, ...perRow.map((part) => [part]), []] : [];
  return { ...pair, perRow: choices.find((parts) => !misfit({ ...pair, perRow: parts }, loom)) ?? perRow };
}

/** A pair that cannot work, such as a key of the wrong size, is left out as long as both halves have another use. */
function fittingPairs(grid: readonly (readonly OldRecipe[])[], loom: Registry): OldRecipe[] {
  if (grid.flat().length < 2) return grid.flat();
  const errors = grid.map((pairs) => pairs.map((pair) => misfit(pair, loom)));
  const bySecret = errors[0].map((_, secret) => errors.map((row) => row[secret]));
  const useless = [...errors, ...bySecret].find((all) => all.every(Boolean));
  if (useless) throw useless[0];
  return grid.flatMap((pairs, recipe) => pairs.filter((_, secret) => !errors[recipe][secret]));
}

/** Asks for a password where a recipe needs a secret and none is given. `context` is that of a file's JWE token. */
export async function oldRecipes(
  flags: OldFlags,
  given: readonly Secrets[],
  loom: Registry,
  context?: string,
): Promise<OldRecipe[]> {
  const recipes: { readonly format?: string }[] = [];
  for (const recipe of flags.recipe ?? [undefined]) {
    recipes.push(await recipeFrom({ ...flags, recipe }, undefined, { context, maxWorkFactor: flags.maxWorkFactor }));
  }
  const needsPassword = given.length === 0 && recipes.some(({ format }) => format && format !== 'jwe');
  const secrets = needsPassword ? [{ password: await readPassword({}, { label: 'Old password' }) }] : given;
  const macKey = await givenMacKey(flags);
  const grid = recipes.map((recipe) =>
    secrets.map((secret) => {
      // A token says what it is, so naming its format changes nothing.
      const format = recipe.format === 'jwe' ? undefined : recipe.format;
      const pair = { ...recipe, format, ...secret, ...macKey, trustPassword: flags.trustPassword };
      return withRowParts(pair as OldRecipe, flags, loom);
    }),
  );
  return fittingPairs(grid, loom);
}
