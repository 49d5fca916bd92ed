// Migrates files to age, each one whole or not at all.
import { closeSync, mkdirSync, openSync, readSync, type Stats, statSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Registry } from '@cipherloom/core';
import { ageWithReadBack, type Safeguards } from '@cipherloom/formats/internal';
import { CommandError, describeError } from '../errors.ts';
import { alreadyExists } from '../io/atomic-file.ts';
import { type Chunks, openInput } from '../io/input.ts';
import { withProgress } from '../io/progress.ts';
import { releasing } from '../io/release.ts';
import { withAdvice } from '../messages/advice.ts';
import { counted, note } from '../terminal.ts';
import { checkFile } from './evidence.ts';
import { removeLeftovers } from './leftovers.ts';
import { checkDistinct, type Job } from './plan.ts';
import type { Source } from './source.ts';
import {
  checkReadBack,
  checkUnchanged,
  drain,
  hashing,
  isSameFile,
  newHash,
  statOf,
  verifiableOutput,
} from './streams.ts';

export interface FileMigration {
  readonly source: Source;
  readonly target: Parameters<typeof ageWithReadBack>[0];
  readonly loom: Registry;
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

type Outcome = 'migrated' | 'done' | 'empty' | 'failed';

const [START_SIZE, END_SIZE] = [1 << 14, 1 << 11];

/** False too for a file that cannot be read: migrating it will name the fault. */
function isAgeFile(path: string): boolean {
  const start = Buffer.alloc(128);
  let fd: number | undefined;
  try {
    fd = openSync(path, 'r');
    readSync(fd, start);
  } catch {}
  if (fd !== undefined) closeSync(fd);
  return /^(age-encryption\.org\/v1|-----BEGINAGE)/.test(start.toString('latin1').replace(/[^!-~]/g, ''));
}

/** A new file gets its original's time, which later shows that it was made from this version of the original. */
function hasSameTime(original: Stats, copy: Stats): boolean {
  const precision = copy.mtimeMs % 1000 === 0 ? 2000 : 1;
  return Math.abs(original.mtimeMs - copy.mtimeMs) < precision;
}

/** Fails at the end, which is before the new file takes its name. */
async function* checked(plaintext: Chunks, safeguards: Safeguards): Chunks {
  let [start, end, length] = [Buffer.alloc(0), Buffer.alloc(0), 0];
  for await (const chunk of plaintext) {
    if (length < START_SIZE) start = Buffer.concat([start, chunk.subarray(0, START_SIZE - length)]);
    end = Buffer.concat([end, chunk.subarray(-END_SIZE)]).subarray(-END_SIZE);
    length += chunk.length;
    yield chunk;
  }
  checkFile(safeguards, { start, end, length });
}

async function* plaintextOf(path: string, { prepared, toCheck }: Source): Chunks {
  const plaintext = releasing(prepared.decryptStream(withProgress(await openInput(path))));
  yield* toCheck ? checked(plaintext, toCheck) : plaintext;
}

async function migrateFile(job: Job, { source, target, loom, dryRun, force }: FileMigration): Promise<Outcome> {
  const [original, existing] = [statSync(job.source), statOf(job.target)];
  if (original.size === 0) return 'empty';
  if (isSameFile(original, existing)) throw new CommandError('The new file would replace it', 'Name another with -o.');
  if (existing && !existing.isFile()) throw new CommandError(`${job.target} is not a file`);
  if (existing && !force) {
    if (hasSameTime(original, existing) && isAgeFile(job.target)) return 'done';
    throw alreadyExists(job.target);
  }
  if (dryRun) {
    await drain(plaintextOf(job.source, source));
    note(`${job.source} would become ${job.target}`);
    return 'migrated';
  }
  const age = ageWithReadBack(target, loom);
  const hash = newHash();
  mkdirSync(dirname(job.target), { recursive: true });
  const file = age.encryptStream(hashing(plaintextOf(job.source, source), hash));
  await verifiableOutput(job.target, force).write(releasing(file), async (written) => {
    await checkReadBack(releasing(age.decryptStream((await openInput(written)).chunks)), hash);
    checkUnchanged(job.source, original);
    utimesSync(written, original.atimeMs / 1000, original.mtimeMs / 1000);
  });
  return 'migrated';
}

/** Errors that every other file would meet too. */
const endsTheRun = ({ code = '' }: NodeJS.ErrnoException): boolean => /^(INVALID_KEY|POLICY|ENOSPC|EDQUOT)$/.test(code);

export async function migrateFiles(planned: readonly Job[], migration: FileMigration): Promise<void> {
  const { source, target, loom, dryRun } = migration;
  // A mistyped recipient fails here, once, and in a dry run too.
  if (target.recipients || dryRun) await ageWithReadBack(target, loom).encrypt(new Uint8Array());
  const rekeys = source.format === 'age' || source.secrets?.identities !== undefined;
  const jobs = rekeys ? planned : planned.filter((job) => !isAgeFile(job.source));
  checkDistinct(jobs);
  if (!dryRun) removeLeftovers(jobs.map((job) => job.target));

  const targets = new Set(jobs.map((job) => job.target));
  const pending = new Set(jobs);
  const alreadyAge = planned.filter((job) => !pending.has(job) && !targets.has(job.source)).length;
  const tally = { migrated: 0, done: alreadyAge, empty: 0, failed: 0 };
  const hints = new Set<string>();
  for (const job of jobs) {
    try {
      tally[await migrateFile(job, migration).catch(withAdvice(job.source))]++;
    } catch (error) {
      if (!(error instanceof Error) || endsTheRun(error)) throw error;
      tally.failed++;
      const reason = describeError(error);
      note(reason.startsWith(`${job.source}: `) ? reason : `${job.source}: ${reason}`);
      if (error instanceof CommandError && hints.size < 3) for (const hint of error.hints) hints.add(hint);
    }
  }
  const others = [tally.done && `${tally.done} already migrated`, tally.empty && `${tally.empty} empty`];
  const summary = `${dryRun ? 'Would migrate' : 'Migrated'} ${counted(tally.migrated, 'file')}`;
  note(`${[summary, ...others.filter(Boolean)].join(', ')}.`);
  if (tally.failed > 0) throw new CommandError(`${counted(tally.failed, 'file')} failed`, ...hints);
}
