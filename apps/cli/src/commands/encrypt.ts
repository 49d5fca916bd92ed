import { fstatSync, statSync } from 'node:fs';
import { encryptStream, type FormatOptions } from 'cipherloom/formats';
import { releasing } from 'cipherloom/migrate/io';
import type { Command } from 'commander';
import { UsageError } from '../errors.ts';
import { isStandardInput, openInput } from '../io/input.ts';
import { type OutputFlags, prepareOutput, withOutputFlags } from '../io/output.ts';
import { readPassword } from '../io/password.ts';
import { withProgress } from '../io/progress.ts';
import { withAdvice } from '../messages/advice.ts';
import { missingJweKey } from '../messages/key-flags.ts';
import { type GivenRecipe, type RecipeFlags, recipeFrom, withRecipeFlags } from '../messages/recipe-flags.ts';
import {
  collect,
  givenMacKey,
  givenSecrets,
  readKeyFiles,
  type SecretFlags,
  withMacKeyFlags,
  withSecretFlags,
} from '../messages/secrets.ts';
import { examples, type LoomFlags, loomFrom, wholeNumber, withLoomFlags } from '../options.ts';
import { checkTableFlags, type TableFlags, withTableFlags } from '../tables/flags.ts';
import { note } from '../terminal.ts';

interface Flags extends RecipeFlags, SecretFlags, OutputFlags, LoomFlags, TableFlags {
  readonly recipient?: readonly string[];
  readonly recipientsFile?: readonly string[];
  readonly armor?: boolean;
  readonly workFactor?: number;
  readonly context?: string;
  readonly kid?: string;
}

async function recipeToWrite(flags: Flags): Promise<GivenRecipe> {
  const { armor, workFactor, context, kid, recipient = [], recipientsFile = [] } = flags;
  const named = [...recipient, ...(await readKeyFiles(recipientsFile, 'recipient'))];
  const recipients = named.length > 0 ? named : undefined;
  const isToken = (flags.keyFile ?? flags.keyEnv ?? context) !== undefined;
  if (recipients && (isToken || workFactor !== undefined)) {
    throw new UsageError('Recipients need no other secret, so -r and -R go with no key, --context or --work-factor');
  }
  return recipeFrom(flags, isToken ? 'jwe' : 'age', { recipients, armor, workFactor, context, kid });
}

/** FILE.age, unless the shell has already sent standard output there. */
function besideInput(file: string): string | undefined {
  const path = `${file}.age`;
  const [existing, standardOutput] = [statSync(path, { throwIfNoEntry: false }), fstatSync(1)];
  return existing?.ino === standardOutput.ino && existing.dev === standardOutput.dev ? undefined : path;
}

async function encrypt(file: string | undefined, flags: Flags): Promise<void> {
  checkTableFlags(flags);
  if (flags.column) return (await import('../tables/columns.ts')).convertColumns('encrypt', file, flags);
  const [loom, recipe] = await Promise.all([loomFrom(flags), recipeToWrite(flags)]);
  const age = recipe.format === 'age' ? recipe : undefined;
  const input = await openInput(file);
  const usualPath = age && !isStandardInput(file) && input.size !== undefined ? besideInput(file) : undefined;
  const binary = recipe.encoding ? recipe.encoding === 'binary' : age && !age.armor;
  const output = prepareOutput(flags.output ?? usualPath, { force: flags.force, binary });

  let secrets = await givenSecrets(flags, true);
  if (!secrets && recipe.format === 'jwe') missingJweKey('JWE needs --key-file or --key-env');
  if (!secrets && !age?.recipients) secrets = { password: await readPassword({}, { isNew: true }) };

  const options = { ...recipe, ...secrets, ...(await givenMacKey(flags, true)), loom } as FormatOptions;
  await output.write(releasing(encryptStream(withProgress(input, output), options))).catch(withAdvice(file));
  if (usualPath && flags.output === undefined) {
    note(`Wrote ${usualPath}, and kept ${file}.${process.stdout.isTTY ? '' : ' For standard output, add -o -.'}`);
  }
}

export function define(command: Command): void {
  command
    .description('Encrypt a file with age, under a password or to recipients. With a key, make a JWE token instead.')
    .argument('[file]', 'default: standard input');
  withOutputFlags(command, 'FILE.age for age, or else standard output');
  withLoomFlags(withSecretFlags(command))
    .optionsGroup('age:')
    .option('-r, --recipient <key>', 'encrypt to this public key, age1… (may be repeated)', collect)
    .option('-R, --recipients-file <file>', 'encrypt to each public key in this file (may be repeated)', collect)
    .option('-a, --armor', 'write text instead of bytes')
    .option('--work-factor <log2>', 'what guessing the password costs (default: 18, which takes 256 MiB)', wholeNumber)
    .optionsGroup('JWE:')
    .option('--context <text>', 'where the value belongs, such as users.email; decrypting needs the same')
    .option('--kid <name>', "which key of a set to use (default: the set's first)");
  withTableFlags(command.optionsGroup('Tables:'));
  withMacKeyFlags(command.optionsGroup('Recipe:'));
  withRecipeFlags(command)
    .addHelpText(
      'after',
      examples(
        'cipherloom encrypt report.pdf',
        'tar c photos | cipherloom encrypt -R team.txt -o photos.tar.age',
        'printf %s "$EMAIL" | cipherloom encrypt --key-file key.json --context users.email',
        'cipherloom encrypt users.csv --column email --key-file key.json -o safe.csv',
        'cipherloom encrypt note.txt --format openssl --kdf pbkdf2 -o note.enc',
      ),
    )
    .action(encrypt);
}
