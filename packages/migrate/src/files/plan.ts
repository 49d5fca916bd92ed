// Which files to migrate, and the name that each one gets.
import { isUtf8 } from 'node:buffer';
import { type Dirent, readdirSync, type Stats, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { badInput, badOptions } from '../errors.ts';
import { isTemporaryName } from '../io/leftovers.ts';
import { isSameFile, statOf } from '../io/target.ts';
import { type Job, RECEIPTS_NAME } from './receipts.ts';

export interface Listener {
  report(line: string): void;
  /** For a part of a tree that cannot be migrated, which does not stop the rest. */
  fail(path: string, error: Error): void;
}

/** `report.pdf.enc` becomes `report.pdf.age`, so that decrypting gives `report.pdf`. */
const OLD_ENDING = /(?<=[^/\\])\.(?:enc|encrypted|aes|crypt|age)$/i;

const withNewEnding = (path: string): string => `${path.replace(OLD_ENDING, '')}.age`;

/** Names come as bytes, because Node would put replacement characters into those that are not UTF-8. */
function entriesOf(folder: string, outputFolder: Stats | undefined, listener: Listener): Dirent<Buffer>[] {
  try {
    if (isSameFile(statSync(folder), outputFolder)) return [];
    return readdirSync(folder, { withFileTypes: true, encoding: 'buffer' }).sort((a, b) => a.name.compare(b.name));
  } catch (error) {
    listener.fail(folder, error as Error);
    return [];
  }
}

/** Paths from `root`, in a fixed order. Links are not followed, since they may lead outside or in circles. */
function* filesUnder(
  root: string,
  outputFolder: Stats | undefined,
  listener: Listener,
  folder = '',
): Generator<string> {
  for (const entry of entriesOf(join(root, folder), folder ? outputFolder : undefined, listener)) {
    const name = entry.name.toString();
    const path = join(folder, name);
    if (!entry.isDirectory() && !entry.isFile()) {
      listener.report(`${join(root, path)}: passed over, as it is a link or a device`);
    } else if (!isUtf8(entry.name)) {
      const advice = 'Rename it, with convmv for example, and run this again.';
      listener.fail(join(root, path), badInput('The name is not UTF-8, so it was not migrated', advice));
    } else if (entry.isDirectory()) {
      yield* filesUnder(root, outputFolder, listener, path);
    } else if (!isTemporaryName(name) && name !== RECEIPTS_NAME) {
      yield path;
    }
  }
}

function jobsFor(path: string, output: string | undefined, isAlone: boolean, listener: Listener): Job[] {
  const stats = statSync(path);
  const outputStats = output === undefined ? undefined : statOf(output);
  if (!stats.isDirectory() && !stats.isFile()) throw badInput(`${path}: is neither a file nor a folder`);
  if (stats.isFile() && output === undefined) return [{ source: path, target: withNewEnding(path) }];
  if (stats.isFile() && isAlone && !outputStats?.isDirectory() && !/[/\\]$/.test(output as string)) {
    return [{ source: path, target: output as string }];
  }
  if (outputStats && !outputStats.isDirectory()) throw badOptions(`${output} must be a folder, for several files`);
  if (stats.isFile()) return [{ source: path, target: join(output as string, withNewEnding(basename(path))) }];
  const into = output === undefined ? path : isAlone ? output : join(output, basename(resolve(path)));
  return [...filesUnder(path, outputStats, listener)].map((file) => ({
    source: join(path, file),
    target: join(into, withNewEnding(file)),
  }));
}

export function planFiles(paths: readonly string[], output: string | undefined, listener: Listener): Job[] {
  const jobs = paths.flatMap((path) => jobsFor(path, output, paths.length === 1, listener));
  return [...new Map(jobs.map((job) => [resolve(job.source), job])).values()];
}

/** One of two files with the same new name would be lost. */
export function checkDistinct(jobs: readonly Job[]): void {
  const sources = new Map<string, string>();
  for (const { source, target } of jobs) {
    const other = sources.get(resolve(target));
    if (other) throw badInput(`${other} and ${source} would both become ${target}`, 'Rename one of them.');
    sources.set(resolve(target), source);
  }
}
