// Migrates files to age, each one whole or not at all.
import { mkdirSync, statSync, utimesSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { CipherloomError, type Registry } from '@cipherloom/core';
import { type AgeKeys, decryptStream } from '@cipherloom/formats';
import { ageKeyList, ageWithReadBack } from '@cipherloom/formats/internal';
import { badInput, badOptions } from '../errors.ts';
import { checkUnchanged, readFile, type Watching } from '../io/read.ts';
import { releasing } from '../io/release.ts';
import {
  checkFutureTarget,
  inodeOf,
  isSameFile,
  removeLeftovers,
  statOf,
  type TargetOptions,
  writeTarget,
} from '../io/target.ts';
import { checkReadBack, drain, hashing, newHash } from '../io/verify.ts';
import { listOfRecipes, type OldRecipe, openSource, type Source } from '../values/source.ts';
import { warnOfFixedIv, warnOfUnused } from '../values/warnings.ts';
import { isAgeFile, plaintextOf, sourceFor } from './old-file.ts';
import { checkDistinct, type Listener, planFiles } from './plan.ts';
import { type Job, Receipts, settingsOf } from './receipts.ts';

export interface FileMigration extends TargetOptions, Watching {
  /** The old recipes with their secrets. */
  readonly from: OldRecipe | readonly OldRecipe[];
  /** The new files' recipients or password. */
  readonly to: {
    readonly recipients?: AgeKeys;
    readonly password?: string | Uint8Array;
    readonly armor?: boolean;
    readonly workFactor?: number;
  };
  readonly loom: Registry;
  /** A folder for the new files, or the name of a single one. Default: beside each original. */
  readonly output?: string;
  /** Takes warnings and notes. Default: `console.warn`. */
  readonly report?: (line: string) => void;
  /** Takes each file or folder that fails, in order. Default: a line to `report`. */
  readonly onFailure?: (path: string, error: Error) => void;
}

export interface FileTally {
  migrated: number;
  /** Migrated by an earlier run. */
  done: number;
  empty: number;
  /** Skipped because they are age files already. */
  alreadyAge: number;
  failed: number;
}

interface Run extends FileMigration {
  readonly sources: readonly Source[];
  readonly used: Set<Source>;
  readonly receipts: Receipts;
  /** The new files so far, by device and inode: a link, or a disk that ignores case, gives one file two names. */
  readonly made: Set<string>;
}

type Outcome = 'migrated' | 'done' | 'empty';

const MAX_WORK_FACTOR = 22;
/** Node's pool, where keys are derived, has four threads. */
const MOST_AT_ONCE = 4;

const newAge = ({ to, loom }: FileMigration) => ageWithReadBack(to as Parameters<typeof ageWithReadBack>[0], loom);

/** A password is in no receipt, where it could be guessed fast. It is tried on the file. */
async function isFinished(job: Job, { receipts, to: { password }, loom }: Run): Promise<boolean> {
  if (!(await receipts.has(job))) return false;
  if (!password) return true;
  try {
    for await (const _ of decryptStream(readFile(job.target), { password, maxWorkFactor: MAX_WORK_FACTOR, loom }))
      break;
    return true;
  } catch (error) {
    if (error instanceof CipherloomError && error.code === 'DECRYPTION_FAILED') return false;
    throw error;
  }
}

function checkNotJustMade({ target }: Job, { made }: Run): void {
  if (statOf(target) && made.has(inodeOf(target))) {
    throw badInput(`${target} was just made from another file`, 'Rename one of them.');
  }
}

/** Files are worked on side by side, but take their names in order: `turn` comes when all earlier ones are settled. */
async function migrateFile(job: Job, run: Run, turn: Promise<unknown>): Promise<Outcome> {
  const { dryRun, force, receipts, report = console.warn } = run;
  const [original, existing] = [statSync(job.source), statOf(job.target)];
  if (original.size === 0) return 'empty';
  if (isSameFile(original, existing)) throw badInput('The new file would replace it', 'Name another with `output`.');
  if (existing && !existing.isFile()) throw badInput(`${job.target} is not a file`);
  checkNotJustMade(job, run);
  if (existing && !force) {
    if (await isFinished(job, run)) return 'done';
    throw badInput(
      `${job.target} already exists, and is not known to hold this file under these keys and settings`,
      'Name another place with `output`, or add `force` to replace what is there.',
    );
  }
  checkFutureTarget(job.target, run);
  const source = await sourceFor(job.source, run.sources, run);
  run.used.add(source);
  const plaintext = plaintextOf(job.source, source, run, () =>
    report(`Warning: ${job.source} keeps a last byte 0x80. If that is padding, set \`padding: 'iso7816'\`.`),
  );
  if (dryRun) {
    await drain(plaintext);
    return 'migrated';
  }
  const [age, hash] = [newAge(run), newHash()];
  mkdirSync(dirname(job.target), { recursive: true });
  await writeTarget(job.target, releasing(age.encryptStream(hashing(plaintext, hash))), run, async (written) => {
    await checkReadBack(releasing(age.decryptStream(readFile(written))), hash);
    await turn;
    checkNotJustMade(job, run);
    await receipts.add(job, written);
    checkUnchanged(job.source, original, statOf(job.source));
    utimesSync(written, original.atimeMs / 1000, original.mtimeMs / 1000);
  });
  run.made.add(inodeOf(job.target));
  return 'migrated';
}

/** Errors that every other file would meet too. */
const endsTheRun = ({ code = '' }: NodeJS.ErrnoException): boolean => /^(INVALID_KEY|POLICY|ENOSPC|EDQUOT)$/.test(code);

async function migrateAll(jobs: readonly Job[], run: Run, tally: FileTally, listener: Listener): Promise<void> {
  const fatal: unknown[] = [];
  async function settle(job: Job, turn: Promise<unknown>): Promise<void> {
    const [result] = await Promise.allSettled([migrateFile(job, run, turn), turn]);
    if (result.status === 'fulfilled') {
      tally[result.value]++;
      if (run.dryRun && result.value === 'migrated') listener.report(`${job.source} would become ${job.target}`);
    } else if (result.reason instanceof Error && !endsTheRun(result.reason) && !run.signal?.aborted) {
      listener.fail(job.source, result.reason);
    } else {
      fatal.push(result.reason);
    }
  }
  const atOnce = Math.min(MOST_AT_ONCE, availableParallelism() + 1);
  const inFlight: Promise<void>[] = [];
  let last = Promise.resolve();
  for (const job of jobs) {
    if (inFlight.length === atOnce) await inFlight.shift();
    if (fatal.length > 0) break;
    last = settle(job, last).catch((error) => void fatal.push(error));
    inFlight.push(last);
  }
  await last;
  if (fatal.length > 0) throw fatal[0];
}

function receiptsFor(sources: readonly Source[], { recipients, armor }: FileMigration['to']): Receipts {
  const old = sources.length === 1 ? settingsOf(sources[0]) : { sources: sources.map(settingsOf) };
  return new Receipts({ ...old, recipients: recipients && ageKeyList(recipients, 'recipients').toSorted(), armor });
}

/** Migrates files and whole folders. One that fails does not stop the others, so look at the result's `failed`. */
export async function migrateFiles(paths: readonly string[], migration: FileMigration): Promise<FileTally> {
  const { to, loom, dryRun, report = console.warn } = migration;
  const { onFailure = (path, error) => report(`${path}: ${error.message}`) } = migration;
  const tally = { migrated: 0, done: 0, empty: 0, alreadyAge: 0, failed: 0 };
  function fail(path: string, error: Error): void {
    tally.failed++;
    onFailure(path, error);
  }
  const sources = listOfRecipes(migration.from).map((recipe) => openSource(recipe, loom));
  try {
    if (sources.length === 0) throw badOptions('Migrating files needs `from`: a recipe and its secret');
    if (sources.some(({ perRow }) => perRow.length > 0)) throw badOptions('Files have no rows: leave perRow out');
    warnOfFixedIv(sources, report);
    // A mistyped recipient fails here, once, and in a dry run too.
    if (to.recipients || dryRun) await newAge(migration).encrypt(new Uint8Array());

    const planned = planFiles(paths, migration.output, { report, fail });
    const rekeys = sources.some(({ options }) => options.format === 'age' || options.identities !== undefined);
    const jobs = rekeys ? planned : planned.filter((job) => !isAgeFile(job.source));
    checkDistinct(jobs);
    if (!dryRun) removeLeftovers(jobs.map((job) => job.target));

    const [targets, pending] = [new Set(jobs.map((job) => job.target)), new Set(jobs)];
    for (const job of planned.filter((each) => !pending.has(each) && !targets.has(each.source))) {
      tally.alreadyAge++;
      report(`${job.source}: passed over, as it is an age file already, though perhaps for another key`);
    }
    const run = {
      ...migration,
      sources,
      receipts: receiptsFor(sources, to),
      used: new Set<Source>(),
      made: new Set<string>(),
    };
    await migrateAll(jobs, run, tally, { report, fail });
    if (tally.done === 0) warnOfUnused(sources, run.used, report);
    return tally;
  } finally {
    for (const { prepared } of sources) prepared.destroy();
  }
}
