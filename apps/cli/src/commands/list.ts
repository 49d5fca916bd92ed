import type { CipherListing } from 'cipherloom/core';
import { listSizes } from 'cipherloom/core/bytes';
import type { Command } from 'commander';
import { type CommonFlags, examples, loomFrom, withCommonFlags } from '../options.ts';
import { table } from '../table.ts';
import { paint, print, printable, printJson } from '../terminal.ts';

const STRENGTH_STYLES = { strong: 'green', weak: 'yellow', broken: 'red', unrated: 'dim' } as const;

/** Long runs with a step, such as 16, 20, … 40, would widen the whole table. */
function keySizesOf({ keySizes }: CipherListing): string {
  const words = listSizes(keySizes);
  const [first, second] = keySizes;
  const even = keySizes.every((size, index) => size === first + index * (second - first));
  return even && words.length > 16 ? `${first}, ${second} … ${keySizes.at(-1)}` : words;
}

async function list(flags: CommonFlags): Promise<void> {
  const loom = await loomFrom(flags);
  const ciphers = loom.list();
  if (flags.json) return printJson({ policy: loom.policy, providers: loom.providers, ciphers });
  if (ciphers.length === 0) return print(`No configured provider serves any cipher under the ${loom.policy} policy.`);
  const head = ['cipher', 'block', 'key', 'strength', 'providers'].map((title) => paint('bold', title));
  const rows = ciphers.map((cipher) => [
    printable(cipher.name),
    cipher.blockSize === 1 ? 'stream' : String(cipher.blockSize),
    keySizesOf(cipher),
    paint(STRENGTH_STYLES[cipher.strength], cipher.strength),
    printable(cipher.providers.join(', ')),
  ]);
  print(...table([head, ...rows], [1]), '', paint('dim', 'Sizes are in bytes. --json adds the modes of each cipher.'));
}

export function define(command: Command): void {
  withCommonFlags(command)
    .description('Show every cipher with its sizes, its strength and the providers that have it.')
    .addHelpText('after', examples('cipherloom list', 'cipherloom list --provider node --json'))
    .action(list);
}
