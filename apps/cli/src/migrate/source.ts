// The old side of a migration: a recipe and its secret.
import { scryptSync } from 'node:crypto';
import type { Registry } from '@cipherloom/core';
import { type FormatOptions, type Prepared, prepare } from '@cipherloom/formats';
import { type Safeguards, safeguardsOf } from '@cipherloom/formats/internal';
import { readPassword } from '../io/password.ts';
import { type RecipeFlags, recipeFrom } from '../messages/recipe-flags.ts';
import { givenSecrets, type SecretFlags, type Secrets } from '../messages/secrets.ts';
import { note } from '../terminal.ts';

export interface SourceFlags extends RecipeFlags, SecretFlags {
  readonly maxWorkFactor?: number;
  readonly trustPassword?: boolean;
}

export interface Source {
  /** Undefined for data that describes itself. */
  readonly format?: string;
  readonly secrets?: Secrets;
  readonly prepared: Prepared;
  /** Present when results have to be checked, because nothing else would show a wrong password. */
  readonly toCheck?: Safeguards;
  /** Whatever could make the same data give another plaintext without failing. */
  settings(): object;
}

export async function openSource(flags: SourceFlags, loom: Registry, context?: string): Promise<Source> {
  const recipe = await recipeFrom(flags, undefined, { context, maxWorkFactor: flags.maxWorkFactor });
  const needsPassword = recipe.format !== undefined && recipe.format !== 'jwe';
  const secrets =
    (await givenSecrets(flags)) ??
    (needsPassword ? { password: await readPassword({}, { label: 'Old password' }) } : undefined);
  // A token says what it is, so naming its format changes nothing.
  const format = recipe.format === 'jwe' ? undefined : recipe.format;
  const options = { ...recipe, format, ...secrets, loom } as FormatOptions;
  const prepared = prepare(options);
  const safeguards = safeguardsOf(options);
  if ('iv' in recipe && /^(CBC|CFB)/.test(safeguards.mode) && !flags.trustPassword) {
    note('Warning: a wrong IV spoils only the first block, and may go unnoticed. Check one result with decrypt.');
  }
  // A secret that is taken on trust may turn out wrong, and the run with the right one must not find the job done.
  const trusted = flags.trustPassword && !safeguards.authenticated ? (secrets?.password ?? secrets?.key) : undefined;
  return {
    format,
    secrets,
    prepared,
    toCheck: safeguards.authenticated || flags.trustPassword ? undefined : safeguards,
    settings: () => ({
      recipe: Object.entries({ ...recipe, maxIterations: undefined, maxWorkFactor: undefined })
        .filter(([, value]) => value !== undefined)
        .sort(),
      trusted: trusted && scryptSync(trusted, 'cipherloom receipt', 16).toString('hex'),
    }),
  };
}
