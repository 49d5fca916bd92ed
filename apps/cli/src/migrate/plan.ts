// Which files to migrate, and the name that each one gets.
import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { CommandError, UsageError } from '../errors.ts';
import { isTemporaryName } from '../io/atomic-file.ts';
import { note } from '../terminal.ts';
import { RECEIPTS_NAME } from './receipts.ts';
import { isSameFile, statOf } from './streams.ts';

export interface Job {
  readonly source: string;
  readonly target: string;
}

/** `report.pdf.enc` becomes `report.pdf.age`, so that decrypting gives `report.pdf`. */
const OLD_ENDING = /(?<=[^/\\])\.(?:enc|encrypted|aes|crypt|age)$/i;

const withNewEnding = (path: string): string => `${path.replace(OLD_ENDING, '')}.age`;

/** Paths from `root`, in a fixed order. Links are not followed, since they may lead outside or in circles. */
function* filesUnder(root: string, outputFolder: Stats | undefined, folder = ''): Generator<string> {
  const entries = readdirSync(join(root, folder), { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      if (!isSameFile(statSync(join(root, path)), outputFolder)) yield* filesUnder(root, outputFolder, path);
    } else if (!entry.isFile()) {
      note(`${join(root, path)}: passed over, as it is a link or a device`);
    } else if (!isTemporaryName(entry.name) && entry.name !== RECEIPTS_NAME) {
      yield path;
    }
  }
}

function jobsFor(path: string, output: string | undefined, isAlone: boolean): Job[] {
  const stats = statSync(path);
  const outputStats = output === undefined ? undefined : statOf(output);
  if (!stats.isDirectory() && !stats.isFile()) throw new CommandError(`${path}: is neither a file nor a folder`);
  if (stats.isFile() && output === undefined) return [{ source: path, target: withNewEnding(path) }];
  if (stats.isFile() && isAlone && !outputStats?.isDirectory() && !/[/\\]$/.test(output as string)) {
    return [{ source: path, target: output as string }];
  }
  if (outputStats && !outputStats.isDirectory()) throw new UsageError(`${output} must be a folder, for several files`);
  if (stats.isFile()) return [{ source: path, target: join(output as string, withNewEnding(basename(path))) }];
  const into = output === undefined ? path : isAlone ? output : join(output, basename(resolve(path)));
  return [...filesUnder(path, outputStats)].map((file) => ({
    source: join(path, file),
    target: join(into, withNewEnding(file)),
  }));
}

export function planFiles(paths: readonly string[], output?: string): Job[] {
  const jobs = paths.flatMap((path) => jobsFor(path, output, paths.length === 1));
  return [...new Map(jobs.map((job) => [resolve(job.source), job])).values()];
}

/** One of two files with the same new name would be lost. */
export function checkDistinct(jobs: readonly Job[]): void {
  const sources = new Map<string, string>();
  for (const { source, target } of jobs) {
    const other = sources.get(resolve(target));
    if (other) throw new CommandError(`${other} and ${source} would both become ${target}`, 'Rename one of them.');
    sources.set(resolve(target), source);
  }
}
