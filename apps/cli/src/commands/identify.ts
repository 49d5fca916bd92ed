import { type Identification, identify } from 'cipherloom';
import type { Command } from 'commander';
import { CommandError } from '../errors.ts';
import { askHidden } from '../io/prompt.ts';
import { openRandomAccess } from '../io/random-access.ts';
import { withAdvice } from '../messages/advice.ts';
import { encodingOption, maxIterationsOption, type RecipeFlags, wholeNumber } from '../messages/recipe-flags.ts';
import { givenSecrets, type SecretFlags, type Secrets, withSecretFlags } from '../messages/secrets.ts';
import { commandLine } from '../messages/shell.ts';
import { type CommonFlags, examples, loomFrom, withCommonFlags } from '../options.ts';
import { note, paint, print, printable, printJson } from '../terminal.ts';

interface Flags extends CommonFlags, SecretFlags, Pick<RecipeFlags, 'encoding' | 'maxIterations'> {
  readonly prompt: boolean;
  readonly iv?: string;
  readonly salt?: string;
  readonly iterations?: number;
}

/** An answer that is ruled out has no command. */
type Result = Identification & { readonly command?: string };

const LEVELS = [
  { from: 0.9, level: 'high', style: 'green' },
  { from: 0.5, level: 'medium', style: 'yellow' },
  { from: 0, level: 'low', style: 'red' },
] as const;

const levelOf = (confidence: number) => LEVELS.find(({ from }) => confidence >= from) ?? LEVELS[2];

async function secretsFrom(flags: Flags): Promise<Secrets> {
  const given = await givenSecrets(flags);
  if (given || !flags.prompt || !process.stderr.isTTY) return given ?? {};
  const [typed] = (await askHidden(['Password (or Enter to go without): '])) ?? [];
  return typed ? { password: Buffer.from(typed) } : {};
}

/** It names the secret and the settings as this command line did. */
function decryptCommand(file: string | undefined, { recipe }: Identification, flags: Flags): string {
  const repeated = {
    '--password-file': flags.passwordFile,
    '--password-env': flags.passwordEnv,
    '--key-file': flags.keyFile,
    '--key-env': flags.keyEnv,
    '--key-encoding': flags.keyEncoding,
    '--max-iterations': flags.maxIterations,
    '--config': flags.config,
    '--provider': flags.provider,
    '--policy': flags.policy,
  };
  const words = Object.entries(repeated).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)]));
  return commandLine('decrypt', file, '--recipe', JSON.stringify(recipe), ...words);
}

function show(results: readonly Result[]): void {
  for (const [index, { recipe, confidence, reasons, command }] of results.entries()) {
    const { level, style } = levelOf(confidence);
    const repeats = index > 0 && reasons.join() === results[index - 1].reasons.join();
    if (index > 0) print('');
    print(
      `${index + 1}. ${paint('bold', recipe.format)}: ${paint(style, `${level} confidence`)} (${confidence.toFixed(2)})`,
      ...(repeats ? ['For the same reasons.'] : reasons).map((reason) => `   ${printable(reason)}`),
      ...(command ? [`   ${paint('cyan', command)}`] : []),
    );
  }
}

async function identifyFile(file: string | undefined, flags: Flags): Promise<void> {
  const { iv, salt, iterations, encoding, maxIterations } = flags;
  const loom = await loomFrom(flags);
  const input = await openRandomAccess(file);
  const { password, key, keys } = await secretsFrom(flags);
  if (keys) note('A JWK is only for JWE, which has no settings to find, so it is not tried.');
  const search = (options: object) => identify(input, { ...options, encoding, loom }).catch(withAdvice(file));
  const found = await search({ password, key, iv, salt, iterations, maxIterations });

  const results = found.map(
    (one): Result => (one.confidence > 0 ? { ...one, command: decryptCommand(file, one, flags) } : one),
  );
  (flags.json ? printJson : show)(results);
  if (!(password ?? key) || results.some(({ command }) => command)) return;
  const failure = `No settings open the input with this ${password ? 'password' : 'key'}`;
  if (found.length > 0) throw new CommandError(failure);
  const [shape] = await search({});
  throw new CommandError(
    failure,
    'It may be wrong, or the program may have kept a --salt, --iv or --iterations of its own.',
    ...(shape?.reasons.filter((reason) => !reason.startsWith('Without the password')) ?? []),
  );
}

export function define(command: Command): void {
  command
    .description('Find how a file was encrypted, from your password or key. Without one, say what the bytes show.')
    .argument('[file]', 'default: standard input');
  withCommonFlags(withSecretFlags(command))
    .option('--no-prompt', 'do not ask for a password on a terminal')
    .option('--iv <hex>', 'an IV that is not in the data')
    .option('--salt <hex>', 'a salt that is not in the data')
    .option('--iterations <count>', 'a count to try besides the usual ones', wholeNumber)
    .addOption(encodingOption())
    .addOption(maxIterationsOption())
    .addHelpText(
      'after',
      examples('cipherloom identify backup.enc', 'cipherloom identify value.txt --password-env PASSWORD --json'),
    )
    .action(identifyFile);
}
