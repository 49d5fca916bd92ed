import type { CipherDescription, Explanation, ProviderVerdict } from 'cipherloom/core';
import { listSizes } from 'cipherloom/core/bytes';
import type { Command } from 'commander';
import { showTechnique, TECHNIQUE_LEGEND } from '../comparing/technique.ts';
import { CommandError, withFlagAdvice } from '../errors.ts';
import { type CommonFlags, examples, loomFrom, withCommonFlags } from '../options.ts';
import { parseSpec } from '../spec.ts';
import { table } from '../table.ts';
import { counted, paint, print, printable, printJson } from '../terminal.ts';

const HOW = {
  native: 'has the whole cipher',
  composed: 'has the block cipher, and the mode is composed over it',
  async: 'has the whole cipher, for asynchronous calls only',
};

function factsOf(description: CipherDescription): string[][] {
  const { keySizes, blockSize, ivSize, ivSizes, tagLength, padding, rounds, effectiveKeyBits, counter } = description;
  const width = counted(counter?.width ?? blockSize, 'byte');
  const facts = {
    strength: description.strength,
    key: `${listSizes(keySizes)} bytes${effectiveKeyBits ? `, ${effectiveKeyBits} bits effective` : ''}`,
    block: blockSize > 1 && counted(blockSize, 'byte'),
    rounds,
    IV: `${ivSize ? counted(ivSize, 'byte') : 'none'}${ivSizes ? ` (takes ${listSizes(ivSizes)} bytes)` : ''}`,
    padding,
    counter: counter && `${width}, ${counter.endian ?? 'big'}-endian${counter.preIncrement ? ', counts first' : ''}`,
    tag: description.authenticated ? counted(tagLength ?? blockSize, 'byte') : 'none, so tampering goes unnoticed',
  };
  return Object.entries(facts).flatMap(([name, value]) => (value ? [[paint('dim', name), String(value)]] : []));
}

function verdictRow({ provider, serves, technique, reason = '' }: ProviderVerdict, chosen?: string): string[] {
  if (!serves) return [paint('dim', provider), paint('dim', 'cannot'), paint('dim', reason)];
  const how = `${HOW[serves]} (${technique ? '' : 'use of tables '}${showTechnique(technique)})`;
  if (provider === chosen) return [paint('bold', provider), paint('green', 'serves'), how];
  return [printable(provider), 'can', how];
}

function show({ description, provider, providers, routes = [], encryptRefusal }: Explanation): void {
  const indented = (rows: string[][]): string[] => table(rows).map((line) => `  ${line}`);
  print(paint('bold', description.name), ...indented(factsOf(description)));
  print('', paint('bold', 'Providers, best first'), ...indented(providers.map((one) => verdictRow(one, provider))));
  if (providers.some(({ technique }) => technique === 'tables')) print(`  ${paint('dim', TECHNIQUE_LEGEND)}`);
  if (routes.length > 0) {
    const rows = routes.map((route) => [
      printable(route.provider),
      `${route.direction}s messages of ${counted(route.fromBytes, 'byte')} or more`,
    ]);
    print('', paint('bold', 'Calls that go to a faster provider'), ...indented(rows));
  }
  if (encryptRefusal) print('', `${paint('yellow', 'Decrypts only.')} ${printable(withFlagAdvice(encryptRefusal))}`);
}

async function explain(spec: string, flags: CommonFlags): Promise<void> {
  const explanation = (await loomFrom(flags)).explain(parseSpec(spec));
  if (flags.json) printJson(explanation);
  else show(explanation);
  if (!explanation.providers.some(({ serves }) => serves)) {
    throw new CommandError(`No configured provider serves ${explanation.description.name}`);
  }
}

export function define(command: Command): void {
  withCommonFlags(command)
    .description('Show what a spec means, which provider serves it, and why the others do not.')
    .argument('<spec>', 'an OpenSSL name, a Java transformation or a JSON object')
    .addHelpText(
      'after',
      examples(
        'cipherloom explain aes-256-gcm',
        'cipherloom explain DESede/CBC/PKCS5Padding --provider forge,js',
        `cipherloom explain '{"cipher":"Twofish","mode":"CTR"}' --json`,
      ),
    )
    .action(explain);
}
