import { decryptStream, type FormatOptions } from 'cipherloom/formats';
import { releasing } from 'cipherloom/migrate/io';
import type { Command } from 'commander';
import { withFlagAdvice } from '../errors.ts';
import { type Chunks, openInput } from '../io/input.ts';
import { type OutputFlags, prepareOutput, withOutputFlags } from '../io/output.ts';
import { peek } from '../io/peek.ts';
import { withProgress } from '../io/progress.ts';
import { withAdvice } from '../messages/advice.ts';
import { MESSAGE_START, openingSecret } from '../messages/opening-secret.ts';
import { type RecipeFlags, recipeFrom, withRecipeFlags } from '../messages/recipe-flags.ts';
import {
  givenMacKey,
  givenSecrets,
  type SecretFlags,
  withIdentityFlag,
  withMacKeyFlags,
  withSecretFlags,
} from '../messages/secrets.ts';
import { examples, type LoomFlags, loomFrom, wholeNumber, withLoomFlags } from '../options.ts';
import { checkTableFlags, type TableFlags, withTableFlags } from '../tables/flags.ts';
import { note } from '../terminal.ts';

interface Flags extends RecipeFlags, SecretFlags, OutputFlags, LoomFlags, TableFlags {
  readonly context?: string;
  readonly maxWorkFactor?: number;
}

/** Only an old format can keep padding, so the others are spared loading the check. */
async function checkingPadding(plaintext: Chunks, options: FormatOptions, warnings: string[]): Promise<Chunks> {
  if (!options.format || options.format === 'age' || options.format === 'jwe') return plaintext;
  const { warnOfKeptPadding } = await import('cipherloom/migrate/node');
  return warnOfKeptPadding(plaintext, options, (line) => warnings.push(line));
}

async function decrypt(file: string | undefined, flags: Flags): Promise<void> {
  checkTableFlags(flags);
  if (flags.column) return (await import('../tables/columns.ts')).convertColumns('decrypt', file, flags);
  const { context, maxWorkFactor, force } = flags;
  const [loom, recipe] = await Promise.all([loomFrom(flags), recipeFrom(flags, undefined, { context, maxWorkFactor })]);
  const input = await openInput(file);
  const output = prepareOutput(flags.output, { force });

  const given = await givenSecrets(flags);
  const { start, chunks } = await peek(input.chunks, MESSAGE_START);
  const secrets = await openingSecret(recipe.format, start, given);

  const options = { ...recipe, ...secrets, ...(await givenMacKey(flags)), loom } as FormatOptions;
  const plaintext = releasing(decryptStream(withProgress({ ...input, chunks }, output), options));
  const warnings: string[] = [];
  await output.write(await checkingPadding(plaintext, options, warnings)).catch(withAdvice(file));
  for (const warning of warnings) note(withFlagAdvice(warning));
}

export function define(command: Command): void {
  command
    .description(
      'Decrypt a file. Formats that describe themselves, such as age and JWE, are detected. Others need --format or --recipe.',
    )
    .argument('[file]', 'default: standard input');
  withLoomFlags(withIdentityFlag(withSecretFlags(withOutputFlags(command))))
    .option('--context <text>', 'the context that a JWE token must have')
    .option(
      '--max-work-factor <log2>',
      'refuse an age file whose password costs more (default: 20, or 1 GiB)',
      wholeNumber,
    );
  withTableFlags(command.optionsGroup('Tables:'));
  withMacKeyFlags(command.optionsGroup('Recipe:'));
  withRecipeFlags(command)
    .addHelpText(
      'after',
      examples(
        'cipherloom decrypt report.pdf.age -o report.pdf',
        'cipherloom decrypt photos.tar.age -i identity.txt | tar x',
        'cipherloom decrypt safe.csv --column email --key-file key.json',
        'cipherloom decrypt backup.enc --format openssl --cipher bf-cbc --digest md5 -o backup.tar',
        'cipherloom decrypt secret.txt --recipe recipe.json --password-env PASSWORD',
      ),
    )
    .action(decrypt);
}
