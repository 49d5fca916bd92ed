import { readFile } from 'node:fs/promises';
import { builtInProviders, createLoom } from 'cipherloom';
import { type CipherResult, checkProvider, type KnownAnswer, type Report } from 'cipherloom/conformance';
import type { Provider } from 'cipherloom/core';
import { decodeText, didYouMean } from 'cipherloom/core/bytes';
import type { Command } from 'commander';
import { aboutFile, CommandError, UsageError } from '../errors.ts';
import { type CommonFlags, configFrom, examples, withCommonFlags } from '../options.ts';
import { table } from '../table.ts';
import { paint, print, printable, printJson } from '../terminal.ts';

const STYLES = { passed: 'green', failed: 'red', unverified: 'yellow', unavailable: 'dim' } as const;

interface Flags extends CommonFlags {
  readonly answers?: string;
  readonly verbose?: boolean;
}

function find(name: string, providers: readonly Provider[]): Provider {
  const names = [...new Set(providers.map((provider) => provider.name))];
  const found = providers.find((provider) => provider.name === name);
  if (found) return found;
  throw new UsageError(`Unknown provider "${name}".${didYouMean(name, names)}`);
}

async function readAnswers(file: string): Promise<KnownAnswer[]> {
  const text = decodeText(await readFile(file).catch(aboutFile(file)), file);
  try {
    return JSON.parse(text);
  } catch {
    throw new UsageError(`${file} is not valid JSON: it must hold a list of known answers`);
  }
}

function rowsOf({ name, kind, status, heldTo, faults, unchecked }: CipherResult): string[][] {
  const details = [
    ...faults.map(({ check, message }) => `${check}: ${message}`),
    ...(status === 'passed' ? [`held to ${heldTo.join(', ')}`] : []),
    ...unchecked,
  ];
  const lead = [printable(name), paint('dim', kind), paint(STYLES[status], status)];
  return details.map((detail, index) => [...(index ? ['', '', ''] : lead), printable(detail)]);
}

function show({ provider, ok, ciphers }: Report, verbose = false): void {
  const counts = Object.keys(STYLES).flatMap((status) => {
    const { length } = ciphers.filter((cipher) => cipher.status === status);
    return length > 0 ? `${length} ${status}` : [];
  });
  const noteworthy = ({ status, unchecked }: CipherResult): boolean =>
    verbose || status === 'failed' || (status !== 'unavailable' && unchecked.length > 0);
  print(
    `${ok ? paint('green', '✓') : paint('red', '✗')} ${paint('bold', provider)}: ${counts.join(', ') || 'no ciphers'}`,
    ...table(ciphers.filter(noteworthy).flatMap(rowsOf)).map((line) => `    ${line}`),
  );
}

async function conformance(names: string[], flags: Flags): Promise<void> {
  const config = await configFrom(flags);
  const known = [...(config.providers ?? []).filter((entry) => typeof entry !== 'string'), ...builtInProviders];
  const peers = createLoom(config).providers.map((name) => find(name, known));
  const subjects = names.length > 0 ? names.map((name) => find(name, known)) : peers;
  const answers = flags.answers === undefined ? [] : await readAnswers(flags.answers);
  const reports: Report[] = [];
  for (const subject of subjects) {
    const report = await checkProvider(subject, { peers, answers });
    reports.push(report);
    if (!flags.json) show(report, flags.verbose);
  }
  const failed = reports.filter(({ ok }) => !ok).map(({ provider }) => provider);
  if (flags.json) printJson({ ok: failed.length === 0, reports });
  if (failed.length === 0) return;
  const unverified = reports.some(({ ciphers }) => ciphers.some(({ status }) => status === 'unverified'));
  const hints = unverified ? ['Give an unverified cipher its published vectors with --answers.'] : [];
  throw new CommandError(`Not conforming: ${failed.join(', ')}`, ...hints);
}

export function define(command: Command): void {
  withCommonFlags(command)
    .description('Hold providers to known answers, to the other configured providers and to the engine contract.')
    .argument('[provider...]', 'the providers to test (default: every configured one)')
    .option('--answers <file>', 'a JSON list of more known answers: { cipher, key, plaintext, ciphertext }, in hex')
    .option('--verbose', 'show every cipher, and what it was held to')
    .addHelpText(
      'after',
      examples(
        'cipherloom conformance',
        'cipherloom conformance forge --verbose',
        'cipherloom conformance mine --config mine.json --answers vectors.json',
      ),
    )
    .action(conformance);
}
