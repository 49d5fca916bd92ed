import { type Command, Option } from 'commander';
import { UsageError } from '../errors.ts';
import { withRecipeFlags } from '../messages/recipe-flags.ts';
import { collect, withIdentityFlag, withMacKeyFlags, withSecretFlags } from '../messages/secrets.ts';
import { allowSeveral } from '../migrate/old-recipes.ts';
import { type AgeFlags, toAge } from '../migrate/to-age.ts';
import { type JweFlags, toJwe } from '../migrate/to-jwe.ts';
import { examples, type LoomFlags, loomFrom, wholeNumber, withLoomFlags } from '../options.ts';
import { checkTableFlags, withRowFlags, withTableFlags } from '../tables/flags.ts';

type Flags = AgeFlags & JweFlags & LoomFlags;

const RECIPIENT_FLAGS = ['recipient', 'recipientsFile'];

async function migrate(paths: string[], flags: Flags): Promise<void> {
  checkTableFlags(flags);
  if ([...paths, flags.output].includes('-')) {
    throw new UsageError('migrate reads back what it wrote, so it works on files and not on pipes');
  }
  if (!flags.column && [flags.newKeyFile, flags.newKeyEnv, flags.kid, flags.context, flags.skipFailed].some(Boolean)) {
    throw new UsageError('A new key, --kid, --context and --skip-failed need --column: files become age');
  }
  await (flags.column ? toJwe : toAge)(paths, flags, await loomFrom(flags));
}

export function define(command: Command): void {
  const forFiles = (flag: string, description: string) => new Option(flag, description).conflicts('column');
  command
    .description(
      'Re-encrypt old data: files as age, and table columns as JWE tokens. No plaintext is written, and the originals are kept.',
    )
    .argument('<paths...>', 'files and folders, or with --column one table')
    .option('-o, --output <path>', 'the new file or folder (default: FILE.age, or TABLE.migrated.csv)')
    .option('-f, --force', 'replace new files that exist')
    .option('-n, --dry-run', 'decrypt and check everything, and write nothing');
  withLoomFlags(command).optionsGroup('The old secret:');
  withMacKeyFlags(withIdentityFlag(withSecretFlags(command)))
    .option(
      '--max-work-factor <log2>',
      'refuse an age file whose password costs more (default: 20, or 1 GiB)',
      wholeNumber,
    )
    .option('--trust-password', 'skip the wrong-password check, as binary or very short data needs');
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
  allowSeveral(command);
  withRowFlags(withTableFlags(command))
    .addOption(new Option('--new-key-file <file>', 'under this key, or the first of this set').conflicts('newKeyEnv'))
    .option('--new-key-env <name>', 'read the same from this environment variable')
    .option('--kid <name>', 'use another key of the set')
    .option('--context <text>', 'where the values belong, such as users.email')
    .option('--old-context <text>', "the context of old tokens, if it differs; '' for none")
    .option('--skip-failed', 'write the table even if some values fail, and leave those as they are')
    .addHelpText(
      'after',
      examples(
        'cipherloom migrate backups --format openssl --digest md5 -R team.txt -o backups-new',
        'cipherloom migrate users.csv --column ssn --recipe old.json --new-key-file key.json --dry-run',
        'cipherloom migrate users.csv --column ssn --iv-column ssn_iv --format custom --cipher aes-256-cbc --key-env OLD --new-key-file key.json',
        'cipherloom migrate users.jsonl --column ssn --key-file 2025.json --new-key-file 2026.json',
      ),
    )
    .action(migrate);
}
