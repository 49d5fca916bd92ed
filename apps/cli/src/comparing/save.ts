// `compare --save`: writes the fastest provider of each cipher into the config file.
import { access, constants, readFile, realpath, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { createLoom } from 'cipherloom';
import type { Comparison } from 'cipherloom/conformance';
import { loadConfig } from 'cipherloom/core/node';
import { writeAtomically } from 'cipherloom/migrate/io';
import { aboutFile, CommandError } from '../errors.ts';
import { withPreferences } from './config-text.ts';
import { type Choice, chooseWinners } from './winners.ts';

const DEFAULT_FILE = 'cipherloom.config.json';
const NEW_FILE = '{\n  "prefer": {}\n}\n';

export interface Saved {
  readonly file: string;
  /** False when there was nothing to save, or the file already said the same. */
  readonly changed: boolean;
  readonly choices: readonly Choice[];
}

const ifMissing = (error: NodeJS.ErrnoException): undefined => {
  if (error.code !== 'ENOENT') throw error;
};

/** Fails before anything is timed. Replacing a file by a rename would otherwise get past its being read-only. */
export async function checkSavable(file: string = DEFAULT_FILE): Promise<void> {
  const found = await stat(file).catch(ifMissing);
  if (found && !found.isFile()) throw new CommandError(`${file} is not a regular file, so --save cannot write to it`);
  await access(found ? file : dirname(resolve(file)), constants.W_OK);
}

/** `named` is the value of --config. */
export async function saveWinners(
  comparisons: readonly Comparison[],
  named: string | undefined,
  allowTables: boolean,
): Promise<Saved> {
  const file = named ?? DEFAULT_FILE;
  const config = await loadConfig({ file: named, env: {} });
  const choices = chooseWinners(comparisons, config, allowTables);

  const loom = createLoom(config);
  const entries = choices.flatMap(({ cipher, provider }): [string, string][] => {
    if (!provider) return [];
    const spellings = Object.keys(config.prefer ?? {}).filter((name) => loom.info(name).name === cipher);
    return (spellings.length > 0 ? spellings : [cipher]).map((name) => [name, provider]);
  });
  if (entries.length === 0) return { file, changed: false, choices };

  const old = await readFile(file).catch(ifMissing);
  const updated = withPreferences(old ?? Buffer.from(NEW_FILE), entries);
  const changed = !old?.equals(updated);
  if (!old) await writeFile(file, updated, { flag: 'wx' });
  else if (changed) await writeAtomically(await realpath(file), [updated], { force: true }).catch(aboutFile(file));
  return { file, changed, choices };
}
