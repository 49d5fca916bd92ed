import { type Identification, identify } from 'cipherloom';
import { CipherloomError, type Registry } from 'cipherloom/core';
import { decrypt, type FormatOptions, type IdentifyOptions } from 'cipherloom/formats';
import type { Command } from 'commander';
import { CommandError, UsageError, withFlagAdvice } from '../errors.ts';
import { type SecretReading, secretReadings } from '../identify/secrets.ts';
import { HIGH, type Result, show } from '../identify/view.ts';
import { isStandardInput } from '../io/input.ts';
import { progressLine } from '../io/progress.ts';
import { chunksOf, openRandomAccess, type RandomAccess } from '../io/random-access.ts';
import { withAdvice } from '../messages/advice.ts';
import { kindOf, MESSAGE_START } from '../messages/opening-secret.ts';
import { encodingOption, maxIterationsOption, type RecipeFlags } from '../messages/recipe-flags.ts';
import { type SecretFlags, withSecretFlags } from '../messages/secrets.ts';
import { commandLine } from '../messages/shell.ts';
import { type CommonFlags, examples, loomFrom, wholeNumber, withCommonFlags } from '../options.ts';
import {
  checkTableFlags,
  type TableFlags,
  tableOptionsOf,
  tableWords,
  withRowFlags,
  withTableFlags,
} from '../tables/flags.ts';
import { counted, note, printJson } from '../terminal.ts';

interface Flags extends CommonFlags, SecretFlags, TableFlags, Pick<RecipeFlags, 'encoding' | 'maxIterations'> {
  readonly prompt: boolean;
  readonly iv?: string;
  readonly salt?: string;
  readonly iterations?: number;
}

interface Job {
  readonly file?: string;
  readonly flags: Flags;
  readonly input: RandomAccess;
  readonly loom: Registry;
  /** So that a second search does not repeat them. */
  readonly warnings: Set<string>;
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

/** The next command to run. It names the secret and the settings as this command line did. */
function commandFor({ file, flags, input }: Job, { recipe, ignored }: Identification, secret: SecretReading): string {
  const repeated = {
    '--max-iterations': flags.maxIterations,
    '--config': flags.config,
    '--provider': flags.provider,
    '--policy': flags.policy,
  };
  const words = [
    ...['--recipe', JSON.stringify(recipe), ...secret.words],
    ...Object.entries(repeated).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)])),
  ];
  if (!flags.column) return commandLine('decrypt', file, ...words, ...(hasSecret(secret) ? [] : flagsToFillIn(input)));
  const table = tableWords({
    ...flags,
    ivColumn: ignored?.includes('iv') ? undefined : flags.ivColumn,
    saltColumn: ignored?.includes('salt') ? undefined : flags.saltColumn,
  });
  return commandLine(
    'migrate',
    isStandardInput(file) ? 'TABLE' : file,
    ...table,
    ...words,
    '--new-key-file',
    'NEW_KEY_FILE',
  );
}

const hasSecret = ({ password, key, keys }: SecretReading): boolean => (password ?? key ?? keys) !== undefined;

/** The search gives the event loop its turns, so Ctrl-C ends it at once and the progress line is erased. */
async function search({ file, flags, input, loom, warnings }: Job, known: IdentifyOptions): Promise<Identification[]> {
  const line = progressLine();
  const options: IdentifyOptions = {
    ...known,
    encoding: flags.encoding,
    onProgress: ({ tried, fraction }) =>
      line.update(
        () => `Searching: ${Math.floor(100 * fraction)}%, ${counted(tried, 'recipe')} tried. Ctrl-C stops it.`,
      ),
  };
  function report(warning: string): void {
    if (!warnings.has(warning)) note(withFlagAdvice(warning));
    warnings.add(warning);
  }
  try {
    if (!flags.column) return await identify(input, { ...options, loom }).catch(withAdvice(file));
    const { identifyColumn } = await import('cipherloom/migrate/node');
    return await identifyColumn(chunksOf(input), { ...tableOptionsOf(flags), search: options, loom, report });
  } finally {
    line.erase();
  }
}

async function resultsWith(job: Job, secret: SecretReading): Promise<Result[]> {
  const { iv, salt, iterations, maxIterations, column } = job.flags;
  const { password, key, keys } = secret;
  if (keys && column)
    throw new UsageError('A JWK opens only JWE tokens, which need no recipe', 'Give it to decrypt or migrate.');
  const fitting = await search(job, { password, key, iv, salt, iterations, maxIterations });
  const found = keys ? [await tryKeySet(job.input, fitting[0], keys, job.loom)] : fitting;
  return found.map((one) => (one.confidence > 0 ? { ...one, command: commandFor(job, one, secret) } : one));
}

/** Those of the reading that does best. A later one is tried only while no answer is high. */
async function bestResults(job: Job, readings: readonly SecretReading[]): Promise<Result[]> {
  let best: Result[] = [];
  for (const reading of readings) {
    const results = await resultsWith(job, reading).catch((error) => {
      if (error.code === 'INVALID_KEY' && reading !== readings.at(-1)) return [];
      throw error;
    });
    if ((results[0]?.confidence ?? -1) > (best[0]?.confidence ?? -1)) best = results;
    if (best[0]?.confidence >= HIGH) break;
  }
  return best;
}

async function identifyFile(file: string | undefined, flags: Flags): Promise<void> {
  checkTableFlags(flags);
  const job = {
    file,
    flags,
    loom: await loomFrom(flags),
    input: await openRandomAccess(file),
    warnings: new Set<string>(),
  };
  const readings = await secretReadings(flags, flags.prompt);
  const results = await bestResults(job, readings);
  if (flags.json) printJson(results);
  else show(results);

  if (results.some(({ command }) => command)) {
    if (flags.json) return;
    if (flags.column) note('To make NEW_KEY_FILE: cipherloom keygen --type jwe -o key.json');
    else if (isStandardInput(file)) note('Pipe the same input into that command.');
    return;
  }
  if (!hasSecret(readings[0])) return;
  const failure = `No settings open the input with this ${(flags.keyFile ?? flags.keyEnv) ? 'key' : 'password'}`;
  if (results.length > 0) throw new CommandError(failure);
  const [shape] = await search(job, {});
  const kept = flags.column ? '--salt, --iv, --iv-column, --salt-column' : '--salt, --iv';
  throw new CommandError(
    failure,
    `It may be wrong. If the program kept a salt, IV or count of its own, give that with ${kept} or --iterations.`,
    ...(shape?.reasons.filter((reason) => !reason.startsWith('Without the password')) ?? []),
  );
}

export function define(command: Command): void {
  command
    .description(
      'Find how a file or a column was encrypted, from your password or key. Without one, say what the bytes show.',
    )
    .argument('[file]', 'default: standard input');
  withCommonFlags(withSecretFlags(command))
    .option('--no-prompt', 'do not ask for a password on a terminal')
    .option('--iv <value>', 'an IV that is not in the data, as hex, base64 or text')
    .option('--salt <value>', 'a salt that is not in the data, as hex, base64 or text')
    .option('--iterations <count>', "the key derivation's count, if you know it", wholeNumber)
    .addOption(encodingOption())
    .addOption(maxIterationsOption());
  withRowFlags(withTableFlags(command.optionsGroup('Tables:')))
    .addHelpText(
      'after',
      examples(
        'cipherloom identify backup.enc',
        'cipherloom identify value.txt --key-env KEY --iv 0000000000000000',
        'cipherloom identify users.csv --column ssn --password-env PASSWORD',
      ),
    )
    .action(identifyFile);
}
