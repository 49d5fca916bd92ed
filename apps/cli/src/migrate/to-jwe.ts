// `migrate --column`.
import type { Registry } from 'cipherloom/core';
import type { OldRecipe } from 'cipherloom/migrate';
import { migrateTable } from 'cipherloom/migrate/node';
import { CommandError, UsageError } from '../errors.ts';
import type { OutputFlags } from '../io/output.ts';
import { givenKey, missingJweKey } from '../messages/key-flags.ts';
import { tableOptionsOf } from '../tables/flags.ts';
import { describeTally } from '../tables/tally.ts';
import { counted, note } from '../terminal.ts';
import { type OldFlags, oldRecipes, oldSecrets } from './old-recipes.ts';
import { watching } from './watching.ts';

export interface JweFlags extends OldFlags, OutputFlags {
  readonly dryRun?: boolean;
  readonly newKeyFile?: string;
  readonly newKeyEnv?: string;
  readonly kid?: string;
  readonly context?: string;
  readonly oldContext?: string;
  readonly skipFailed?: boolean;
}

const JWE_KEY_SIZE = 32;

export async function toJwe(paths: readonly string[], flags: JweFlags, loom: Registry): Promise<void> {
  const { kid, context, oldContext = context, output, force, dryRun, skipFailed } = flags;
  if (paths.length > 1) throw new UsageError('--column takes one table');
  const newKey = await givenKey({ keyFile: flags.newKeyFile, keyEnv: flags.newKeyEnv }, true);
  if (!newKey) missingJweKey('--column needs --new-key-file or --new-key-env');

  const secrets = await oldSecrets(flags);
  const recipes = await oldRecipes(
    flags,
    secrets.filter(({ keys }) => !keys),
    loom,
  );
  // Old tokens open with the new keys, with any JWK, and with a bare key that is not for a named format.
  const hasFormat = recipes.some(({ format }) => format);
  const oldKeys = secrets.filter(({ key, keys }) => keys ?? (!hasFormat && key?.length === JWE_KEY_SIZE));
  const oldTokens = [newKey, ...oldKeys.map(({ key, keys }) => ({ key, keys }))].map(
    (keys): OldRecipe => ({ format: 'jwe', ...keys, context: oldContext || undefined }),
  );

  const migration = {
    from: [...oldTokens, ...recipes],
    to: { ...newKey, kid, context },
    loom,
    output,
    force,
    dryRun,
    skipFailed,
  };
  const result = await watching((hooks) =>
    migrateTable(paths[0], { ...tableOptionsOf(flags), ...hooks, ...migration }),
  );
  if (result.wasFinished) return note(`${result.output} is already this table, migrated.`);
  const summary = describeTally(result, dryRun ? 'Would migrate' : 'Migrated', 'migrated');
  note(`${summary}. ${dryRun ? 'Would write' : 'Wrote'} ${result.output}.`);
  if (result.failed > 0) throw new CommandError(`${counted(result.failed, 'value')} stayed in the old form`);
}
