// `migrate` for files and folders.
import { statSync } from 'node:fs';
import type { Registry } from 'cipherloom/core';
import { type FileTally, migrateFiles } from 'cipherloom/migrate/node';
import { CommandError, describeError, hintsOf, UsageError } from '../errors.ts';
import type { OutputFlags } from '../io/output.ts';
import { readPassword } from '../io/password.ts';
import { readKeyFiles } from '../messages/secrets.ts';
import { commandLine } from '../messages/shell.ts';
import { counted, note } from '../terminal.ts';
import { type OldFlags, oldRecipes, oldSecrets } from './old-recipes.ts';
import { watching } from './watching.ts';

export interface AgeFlags extends OldFlags, OutputFlags {
  readonly dryRun?: boolean;
  readonly recipient?: readonly string[];
  readonly recipientsFile?: readonly string[];
  readonly newPasswordFile?: string;
  readonly newPasswordEnv?: string;
  readonly armor?: boolean;
  readonly workFactor?: number;
  readonly oldContext?: string;
}

const MOST_HINTS = 3;

const newPassword = ({ newPasswordFile, newPasswordEnv }: AgeFlags): Promise<Uint8Array> =>
  readPassword(
    { passwordFile: newPasswordFile, passwordEnv: newPasswordEnv },
    {
      isNew: true,
      label: 'New password',
      instead: '-r RECIPIENT, --new-password-file FILE or --new-password-env NAME',
    },
  );

const summaryOf = ({ migrated, done, empty, alreadyAge }: FileTally, dryRun?: boolean): string =>
  [
    `${dryRun ? 'Would migrate' : 'Migrated'} ${counted(migrated, 'file')}`,
    done && `${done} already migrated`,
    empty && `${empty} empty`,
    alreadyAge && `${alreadyAge} passed over as age`,
  ]
    .filter(Boolean)
    .join(', ');

export async function toAge(paths: readonly string[], flags: AgeFlags, loom: Registry): Promise<void> {
  const { recipient = [], recipientsFile = [], armor, workFactor, dryRun, force, output } = flags;
  // A wrong name fails before any prompt.
  for (const path of paths) statSync(path);
  const recipients = [...recipient, ...(await readKeyFiles(recipientsFile, 'recipient'))];
  const from = await oldRecipes(flags, await oldSecrets(flags), loom, flags.oldContext || undefined);
  if (from.length === 0) {
    throw new UsageError(
      'Say how to open the files, with --format or --recipe. Formats that describe themselves need only their secret',
      'To find the recipe: cipherloom identify FILE',
    );
  }
  if (recipients.length > 0 && workFactor !== undefined) {
    note('Warning: --work-factor was not used, because it applies only to a password.');
  }
  const to = {
    ...(recipients.length > 0 ? { recipients } : { password: await newPassword(flags) }),
    armor,
    workFactor,
  };
  const hints = new Set<string>();
  const tally = await watching((hooks) => {
    function onFailure(path: string, error: Error): void {
      const reason = describeError(error);
      hooks.report(reason.startsWith(`${path}: `) ? reason : `${path}: ${reason}`);
      const advice = /\bidentify\b/.test(error.message) ? [`Run: ${commandLine('identify', path)}`] : hintsOf(error);
      if (hints.size < MOST_HINTS) for (const hint of advice) hints.add(hint);
    }
    return migrateFiles(paths, { ...hooks, from, to, loom, output, dryRun, force, onFailure });
  });
  note(`${summaryOf(tally, dryRun)}.`);
  if (tally.failed > 0) throw new CommandError(`${counted(tally.failed, 'file')} failed`, ...hints);
}
