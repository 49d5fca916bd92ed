import { createReadStream } from 'node:fs';
import { createLoom } from 'cipherloom';
import { type Comparison, compareProviders } from 'cipherloom/conformance';
import type { Registry, Spec } from 'cipherloom/core';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { checkSavable, saveWinners } from '../comparing/save.ts';
import { showComparison, showLegend, showSaved } from '../comparing/view.ts';
import { aboutFile, CommandError, UsageError } from '../errors.ts';
import { type CommonFlags, configFrom, examples, withCommonFlags } from '../options.ts';
import { parseSpec } from '../spec.ts';
import { counted, paint, print, printJson } from '../terminal.ts';

/** Between them, these reach every built-in provider. */
const DEFAULT_SPECS = ['aes-256-gcm', 'aes-256-ctr', 'xsalsa20-poly1305', 'des-ede3-cbc', 'bf-cbc'];

const MAX_MIB = 16;
const SAMPLE_BYTES = 3 << 16; // Whole blocks of 8, 16, 24 or 32 bytes.

interface Flags extends CommonFlags {
  readonly file?: string;
  readonly size?: number;
  readonly save?: boolean;
  readonly allowTables?: boolean;
}

function parseSize(text: string): number {
  const [, digits, unit = ''] = /^(\d+)(?:([km])(?:i?b)?|b)?$/i.exec(text) ?? [];
  const size = Number(digits) * 1024 ** ['', 'k', 'm'].indexOf(unit.toLowerCase());
  if (size >= 1 && size <= MAX_MIB << 20) return size;
  throw new InvalidArgumentError(`Give 1 byte to ${MAX_MIB} MiB, such as 200, 16k or 1m.`);
}

async function readData({ file, size = SAMPLE_BYTES }: Flags): Promise<Uint8Array> {
  if (file === undefined) return Uint8Array.from({ length: size }, (_, at) => at % 251);
  const limit = MAX_MIB << 20;
  // `end` is inclusive, so one byte past the limit arrives. Pipes have no size to ask for.
  const data = Buffer.concat(await createReadStream(file, { end: limit }).toArray().catch(aboutFile(file)));
  if (data.length > limit) throw new CommandError(`${file} is too large: compare takes up to ${MAX_MIB} MiB`);
  if (data.length === 0) throw new CommandError(`${file} is empty, so there is nothing to time`);
  return data;
}

function servedDefaults(loom: Registry): Spec[] {
  const specs = DEFAULT_SPECS.filter((spec) => {
    try {
      return loom.providersFor(spec).length > 0;
    } catch {
      return false; // No configured provider knows the cipher.
    }
  });
  if (specs.length > 0) return specs;
  throw new CommandError(
    'The configured providers serve none of the default ciphers',
    'Name one from: cipherloom list',
  );
}

function summarize(comparisons: readonly Comparison[]): string {
  const crossChecked = comparisons.filter(({ providers }) => providers.length > 1);
  const names = new Set(crossChecked.flatMap(({ providers }) => providers.map(({ provider }) => provider)));
  const alone = comparisons.length - crossChecked.length;
  return [
    names.size > 0 && paint('green', `✓ ${names.size} providers agree on ${counted(crossChecked.length, 'cipher')}.`),
    alone > 0 && paint('yellow', `${counted(alone, 'cipher')} had one provider, so nothing to agree with.`),
  ]
    .filter(Boolean)
    .join(' ');
}

async function compare(given: string[], flags: Flags): Promise<void> {
  if (flags.allowTables && !flags.save) throw new UsageError('--allow-tables applies only with --save');
  const config = await configFrom(flags);
  // Keys and ciphertexts are thrown away, so the safe policy has nothing to protect here.
  const loom = createLoom({ ...config, policy: config.policy === 'fips' ? 'fips' : 'legacy' });
  const specs = given.length > 0 ? given.map(parseSpec) : servedDefaults(loom);
  for (const spec of specs) loom.describe(spec); // A misspelt name fails before anything is timed.
  const data = await readData(flags);
  if (flags.save) await checkSavable(flags.config);

  if (!flags.json) showLegend(flags.file, data.length);
  const comparisons: Comparison[] = [];
  for (const spec of specs) {
    const comparison = await compareProviders(loom, spec, data);
    comparisons.push(comparison);
    if (!flags.json) showComparison(comparison);
  }
  const disputed = comparisons.filter(({ agree }) => !agree).map(({ description }) => description.name);
  const agree = disputed.length === 0;
  const saved = flags.save && agree ? await saveWinners(comparisons, flags.config, !!flags.allowTables) : undefined;
  if (flags.json) printJson({ file: flags.file, bytes: data.length, agree, comparisons, saved });
  if (!agree) {
    throw new CommandError(
      `The providers disagree on ${disputed.join(', ')}`,
      ...(flags.save ? ['Nothing was saved.'] : []),
    );
  }
  if (flags.json) return;
  print(summarize(comparisons));
  if (saved) showSaved(saved);
}

export function define(command: Command): void {
  const size = new Option('--size <bytes>', 'the length of the sample, such as 200, 16k or 1m (default: 192k)');
  command
    .option('--file <file>', `the data to encrypt, up to ${MAX_MIB} MiB (default: a sample)`)
    .addOption(size.argParser(parseSize).conflicts('file'))
    .option('--save', 'write the fastest provider of each cipher into "prefer" in the config file')
    .option('--allow-tables', 'let --save move a cipher from hardware or table-free code to secret-indexed tables');
  withCommonFlags(command)
    .description(
      'Encrypt the same data on every provider, check that they agree, and show their speeds. ' +
        'Keys are random and thrown away, so old ciphers need no --policy. Only --save writes a file.',
    )
    .argument('[spec...]', `names or JSON objects (default: ${DEFAULT_SPECS.join(' ')})`)
    .addHelpText(
      'after',
      examples(
        'cipherloom compare',
        'cipherloom compare aes-256-gcm chacha20-poly1305 --file report.pdf',
        'cipherloom compare aes-256-gcm bf-cbc --size 200 --save',
        `cipherloom compare '{"cipher":"DES_EDE","mode":"CTR"}' --provider forge,js --json`,
      ),
    )
    .action(compare);
}
