// Migrates files to age, each one whole or not at all.
import { closeSync, mkdirSync, openSync, readSync, statSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { CipherloomError, type Registry } from '@cipherloom/core';
import { decryptStream } from '@cipherloom/formats';
import { ageKeyList, ageWithReadBack, type Safeguards } from '@cipherloom/formats/internal';
import { CommandError, describeError } from '../errors.ts';
import { type Chunks, inodeOf, openInput } from '../io/input.ts';
import { withProgress } from '../io/progress.ts';
import { releasing } from '../io/release.ts';
import { withAdvice } from '../messages/advice.ts';
import { counted, note } from '../terminal.ts';
import { checkFile } from './evidence.ts';
import { removeLeftovers } from './leftovers.ts';
import { checkDistinct, type Job } from './plan.ts';
import { Receipts } from './receipts.ts';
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

interface Run extends FileMigration {
  readonly receipts: Receipts;
  /** The new files so far, by device and inode: a link, or a disk that ignores case, gives one file two names. */
  readonly made: Set<string>;
}

type Outcome = 'migrated' | 'done' | 'empty' | 'failed';

const [START_SIZE, END_SIZE] = [1 << 14, 1 << 11];
const MAX_WORK_FACTOR = 22;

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

/** A password is in no receipt, where it could be guessed fast. It is tried on the file. */
async function isFinished(job: Job, { receipts, target: { password }, loom }: Run): Promise<boolean> {
  if (!(await receipts.has(job))) return false;
  if (!password) return true;
  try {
    const { chunks } = await openInput(job.target);
    for await (const _ of decryptStream(chunks, { password, maxWorkFactor: MAX_WORK_FACTOR, loom })) break;
    return true;
  } catch (error) {
    if (error instanceof CipherloomError && error.code === 'DECRYPTION_FAILED') return false;
    throw error;
  }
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

async function migrateFile(job: Job, run: Run): Promise<Outcome> {
  const { source, target, loom, dryRun, force, receipts, made } = run;
  const [original, existing] = [statSync(job.source), statOf(job.target)];
  if (original.size === 0) return 'empty';
  if (isSameFile(original, existing)) throw new CommandError('The new file would replace it', 'Name another with -o.');
  if (existing && !existing.isFile()) throw new CommandError(`${job.target} is not a file`);
  if (existing && made.has(inodeOf(job.target))) {
    throw new CommandError(`${job.target} was just made from another file`, 'Rename one of them.');
  }
  if (existing && !force) {
    if (await isFinished(job, run)) return 'done';
    throw new CommandError(
      `${job.target} already exists, and is not known to hold this file under these keys and settings`,
      'Name another place with -o, or add --force to replace what is there.',
    );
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
    await receipts.add(job, written);
    checkUnchanged(job.source, original);
    utimesSync(written, original.atimeMs / 1000, original.mtimeMs / 1000);
  });
  made.add(inodeOf(job.target));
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
  const alreadyAge = planned.filter((job) => !pending.has(job) && !targets.has(job.source));
  for (const job of alreadyAge) note(`${job.source}: passed over, as it is age already, for whatever key`);
  const tally = { migrated: 0, done: 0, empty: 0, failed: 0 };
  const recipients = target.recipients && ageKeyList(target.recipients, 'recipients').toSorted();
  const receipts = new Receipts({ ...source.settings(), recipients, armor: target.armor });
  const run = { ...migration, receipts, made: new Set<string>() };
  const hints = new Set<string>();
  for (const job of jobs) {
    try {
      tally[await migrateFile(job, run).catch(withAdvice(job.source))]++;
    } catch (error) {
      if (!(error instanceof Error) || endsTheRun(error)) throw error;
      tally.failed++;
      const reason = describeError(error);
      note(reason.startsWith(`${job.source}: `) ? reason : `${job.source}: ${reason}`);
      if (error instanceof CommandError && hints.size < 3) for (const hint of error.hints) hints.add(hint);
    }
  }
  const others = [
    tally.done && `${tally.done} already migrated`,
    tally.empty && `${tally.empty} empty`,
    alreadyAge.length && `${alreadyAge.length} passed over as age`,
  ];
  const summary = `${dryRun ? 'Would migrate' : 'Migrated'} ${counted(tally.migrated, 'file')}`;
  note(`${[summary, ...others.filter(Boolean)].join(', ')}.`);
  if (tally.failed > 0) throw new CommandError(`${counted(tally.failed, 'file')} failed`, ...hints);
}
