import type { Registry } from '@cipherloom/core';
import { prepareJwe } from '@cipherloom/formats';
import { type Command, Option } from 'commander';
import { UsageError } from '../errors.ts';
import type { OutputFlags } from '../io/output.ts';
import { readPassword } from '../io/password.ts';
import { givenKey, missingJweKey } from '../messages/key-flags.ts';
import { withRecipeFlags } from '../messages/recipe-flags.ts';
import { collect, readKeyFiles, withIdentityFlag, withSecretFlags } from '../messages/secrets.ts';
import { migrateFiles } from '../migrate/files.ts';
import { planFiles } from '../migrate/plan.ts';
import { openSource, type SourceFlags } from '../migrate/source.ts';
import { examples, type LoomFlags, loomFrom, wholeNumber, withLoomFlags } from '../options.ts';
import { checkTableFlags, type TableFlags, withTableFlags } from '../tables/flags.ts';

interface Flags extends SourceFlags, TableFlags, OutputFlags, LoomFlags {
  readonly dryRun?: boolean;
  readonly recipient?: readonly string[];
  readonly recipientsFile?: readonly string[];
  readonly newPasswordFile?: string;
  readonly newPasswordEnv?: string;
  readonly armor?: boolean;
  readonly workFactor?: number;
  readonly newKeyFile?: string;
  readonly newKeyEnv?: string;
  readonly kid?: string;
  readonly context?: string;
  readonly oldContext?: string;
  readonly skipFailed?: boolean;
}

const RECIPIENT_FLAGS = ['recipient', 'recipientsFile'];

async function toAge(paths: readonly string[], flags: Flags, loom: Registry): Promise<void> {
  const { recipient = [], recipientsFile = [], armor, workFactor, dryRun, force } = flags;
  if ([flags.newKeyFile, flags.newKeyEnv, flags.kid, flags.context, flags.skipFailed].some(Boolean)) {
    throw new UsageError('A new key, --kid, --context and --skip-failed need --column: files become age');
  }
  const jobs = planFiles(paths, flags.output);
  const recipients = [...recipient, ...(await readKeyFiles(recipientsFile, 'recipient'))];
  const source = await openSource(flags, loom, flags.oldContext || undefined);
  if (!source.secrets) {
    throw new UsageError(
      'Say how to open the files: --format or --recipe, or for age, JWE and SJCL just their secret',
      'To find the recipe: cipherloom identify FILE',
    );
  }
  const newPassword = () =>
    readPassword(
      { passwordFile: flags.newPasswordFile, passwordEnv: flags.newPasswordEnv },
      {
        isNew: true,
        label: 'New password',
        instead: '-r RECIPIENT, --new-password-file FILE or --new-password-env NAME',
      },
    );
  const lock = recipients.length > 0 ? { recipients } : { password: await newPassword() };
  await migrateFiles(jobs, { source, target: { ...lock, armor, workFactor }, loom, dryRun, force });
}

async function toJwe(paths: readonly string[], flags: Flags, loom: Registry): Promise<void> {
  const { kid, context, oldContext = context } = flags;
  if (paths.length > 1) throw new UsageError('--column takes one table');
  const newKey = await givenKey({ keyFile: flags.newKeyFile, keyEnv: flags.newKeyEnv });
  if (!newKey) missingJweKey('--column needs --new-key-file or --new-key-env');
  const tokens = prepareJwe({ ...newKey, kid, context, loom });
  const source = await openSource(flags, loom);
  const { key, keys } = source.format ? {} : (source.secrets ?? {});
  const oldTokens = prepareJwe({ ...((key ?? keys) ? { key, keys } : newKey), context: oldContext || undefined, loom });
  const { migrateColumns } = await import('../migrate/column.ts');
  await migrateColumns(paths[0], { ...flags, source, tokens, oldTokens });
}

async function migrate(paths: string[], flags: Flags): Promise<void> {
  checkTableFlags(flags);
  if ([...paths, flags.output].includes('-')) {
    throw new UsageError('migrate reads back what it wrote, so it works on files and not on pipes');
  }
  await (flags.column ? toJwe : toAge)(paths, flags, await loomFrom(flags));
}

export function define(command: Command): void {
  const forFiles = (flag: string, description: string) => new Option(flag, description).conflicts('column');
  command
    .description(
      'Encrypt old data anew: files as age, and columns as JWE. No plaintext is written, and originals stay.',
    )
    .argument('<paths...>', 'files and folders, or with --column one table')
    .option('-o, --output <path>', 'the new file or folder (default: FILE.age, or TABLE.migrated.csv)')
    .option('-f, --force', 'replace new files that exist')
    .option('-n, --dry-run', 'decrypt and check everything, and write nothing');
  withLoomFlags(command).optionsGroup('The old secret:');
  withIdentityFlag(withSecretFlags(command))
    .option('--max-work-factor <log2>', 'the most to accept from an age file (default: 20, or 1 GiB)', wholeNumber)
    .option('--trust-password', 'accept results that cannot be told from those of a wrong password');
  withRecipeFlags(command)
    .optionsGroup('Files become age:')
    .addOption(forFiles('-r, --recipient <key>', 'for this public key (may be repeated)').argParser(collect))
    .addOption(forFiles('-R, --recipients-file <file>', 'for each public key in this file').argParser(collect))
    .addOption(forFiles('--new-password-file <file>', 'under the password in this file').conflicts(RECIPIENT_FLAGS))
    .addOption(
      forFiles('--new-password-env <name>', 'under the password in this environment variable').conflicts([
        ...RECIPIENT_FLAGS,
        'newPasswordFile',
      ]),
    )
    .addOption(forFiles('-a, --armor', 'write text instead of bytes'))
    .addOption(
      forFiles('--work-factor <log2>', 'what guessing the password costs (default: 18)').argParser(wholeNumber),
    )
    .optionsGroup('Columns become JWE:');
  withTableFlags(command)
    .addOption(new Option('--new-key-file <file>', 'under this key, or the first of this set').conflicts('newKeyEnv'))
    .option('--new-key-env <name>', 'read the same from this environment variable')
    .option('--kid <name>', 'use another key of the set')
    .option('--context <text>', 'where the values belong, such as users.email')
    .option('--old-context <text>', "the context of old tokens, if it differs; '' for none")
    .option('--skip-failed', 'write the table even so, with the failing values as they are')
    .addHelpText(
      'after',
      examples(
        'cipherloom migrate backups --format openssl --digest md5 -R team.txt -o backups-new',
        'cipherloom migrate users.csv --column ssn --recipe old.json --new-key-file key.json --dry-run',
        'cipherloom migrate users.jsonl --column ssn --key-file 2025.json --new-key-file 2026.json',
      ),
    )
    .action(migrate);
}
