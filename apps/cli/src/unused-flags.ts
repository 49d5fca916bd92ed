// A flag that is accepted but has no effect is named, because its user believes that it has one.
import type { Command } from 'commander';
import { note } from './terminal.ts';

export function warnOfUnusedFlags(command: Command): void {
  const given = command.options.map((option) => {
    const values = new Set<string>();
    command.on(`option:${option.name()}`, (value) => values.add(value));
    return { option, values };
  });
  command.hook('preAction', () => {
    const flags = command.opts();
    for (const { option, values } of given) {
      if (values.size < 2 || Array.isArray(flags[option.attributeName()])) continue;
      note(`Warning: --${option.name()} takes one value for the whole run, so only the last was used.`);
    }
    if (flags.keyEncoding !== undefined && (flags.keyFile ?? flags.keyEnv) === undefined) {
      note('Warning: --key-encoding was not used, because it applies only to --key-file and --key-env.');
    }
    if (flags.table === 'jsonl' && (flags.separator ?? flags.headerLine) !== undefined) {
      note('Warning: --separator and --header-line are not used, because JSON Lines has neither.');
    }
  });
}
