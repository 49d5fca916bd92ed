// What commands share on their command lines.
import type { Config, Policy, Registry } from 'cipherloom/core';
import { type Command, InvalidArgumentError, Option } from 'commander';

export interface LoomFlags {
  readonly config?: string;
  readonly provider?: readonly string[];
  readonly policy?: Policy;
}

export interface CommonFlags extends LoomFlags {
  readonly json?: boolean;
}

function collectNames(text: string, earlier: readonly string[] = []): string[] {
  const names = text.match(/[^\s,]+/g);
  if (!names) throw new InvalidArgumentError('Give at least one name.');
  return [...earlier, ...names];
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** Adds `--config`, `--provider` and `--policy`. */
export const withLoomFlags = (command: Command): Command =>
  command
    .option('--config <file>', 'read settings from this file instead of ./cipherloom.config.json')
    .option('--provider <names>', 'use only these providers, in this order (a,b or repeated)', collectNames)
    .addOption(
      new Option('--policy <name>', 'which ciphers may encrypt (default: safe)').choices([
        'safe',
        'legacy',
        'fips',
        'strict',
      ]),
    );

/** Adds `--json` as well. */
export const withCommonFlags = (command: Command): Command =>
  withLoomFlags(command.option('--json', 'print the result as JSON'));

/** The settings from the flags, the environment and the config file, in that order of priority. */
export async function configFrom({ config, provider, policy }: LoomFlags): Promise<Config> {
  const { loadConfig } = await import('cipherloom/core/node');
  return loadConfig({ file: config, overrides: { providers: provider, policy } });
}

export async function loomFrom(flags: LoomFlags): Promise<Registry> {
  const [{ createLoom }, config] = await Promise.all([import('cipherloom'), configFrom(flags)]);
  return createLoom(config);
}

/** For `addHelpText('after', …)`. */
export const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
