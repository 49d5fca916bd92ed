import { CipherloomError, type Registry } from '@cipherloom/core';
import { decrypt, type FormatOptions } from '@cipherloom/formats';
import { type Identification, identify } from 'cipherloom';
import type { Command } from 'commander';
import { CommandError, UsageError } from '../errors.ts';
import { isStandardInput } from '../io/input.ts';
import { askHidden } from '../io/prompt.ts';
import { openRandomAccess, type RandomAccess } from '../io/random-access.ts';
import { withAdvice } from '../messages/advice.ts';
import { kindOf, MESSAGE_START } from '../messages/opening-secret.ts';
import { encodingOption, maxIterationsOption, type RecipeFlags } from '../messages/recipe-flags.ts';
import { givenSecrets, type SecretFlags, type Secrets, withSecretFlags } from '../messages/secrets.ts';
import { commandLine } from '../messages/shell.ts';
import { type CommonFlags, examples, loomFrom, wholeNumber, withCommonFlags } from '../options.ts';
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

/** A JWK is only for JWE, which has no settings to find, so it is simply tried. */
async function tryKeySet(
  input: RandomAccess,
  found: Identification | undefined,
  keys: string,
  loom: Registry,
): Promise<Identification> {
  if (found?.recipe.format !== 'jwe') {
    throw new UsageError('A JWK opens only JWE tokens, and the input is not one', 'Give a password or a bare key.');
  }
  const judged = (confidence: number, reason: string) => ({
    ...found,
    confidence,
    reasons: [...found.reasons, reason],
  });
  try {
    await decrypt(input.read(0, input.size), { ...found.recipe, keys, loom } as FormatOptions);
    return judged(1, 'The authentication tag is valid.');
  } catch (error) {
    if (error instanceof CipherloomError && error.code === 'DECRYPTION_FAILED') return judged(0, `${error.message}.`);
    throw error;
  }
}

/** `decrypt` asks for a password itself, but has to be told of a key. */
function flagsToFillIn(input: RandomAccess): string[] {
  const kind = kindOf(Buffer.from(input.read(0, MESSAGE_START)));
  return kind === 'key' ? ['--key-file', 'KEY_FILE'] : kind === 'identities' ? ['-i', 'IDENTITY_FILE'] : [];
}

/** It names the secret and the settings as this command line did. */
function decryptCommand(file: string | undefined, { recipe }: Identification, flags: Flags, more: string[]): string {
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
  return commandLine('decrypt', file, '--recipe', JSON.stringify(recipe), ...words, ...more);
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
  const search = (options: object) => identify(input, { ...options, encoding, loom }).catch(withAdvice(file));
  const fitting = await search({ password, key, iv, salt, iterations, maxIterations });
  const found = keys ? [await tryKeySet(input, fitting[0], keys, loom)] : fitting;
  const hasSecret = (password ?? key ?? keys) !== undefined;
  const more = hasSecret ? [] : flagsToFillIn(input);

  const results = found.map(
    (one): Result => (one.confidence > 0 ? { ...one, command: decryptCommand(file, one, flags, more) } : one),
  );
  (flags.json ? printJson : show)(results);
  const hasCommand = results.some(({ command }) => command);
  if (hasCommand && isStandardInput(file) && !flags.json) note('Pipe the same input into that command.');
  if (hasCommand || !hasSecret) return;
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
