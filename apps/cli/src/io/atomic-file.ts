// A file appears whole under its name, or not at all.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { CommandError } from '../errors.ts';
import { tidyLater } from './interrupt.ts';
import { type Source, writeToFile } from './sinks.ts';

export interface FileOptions {
  /** Replace a file that exists. */
  readonly force?: boolean;
  /** Stay at mode 600 even in place of a file that others could read. */
  readonly secret?: boolean;
}

/** Reads the finished temporary file, and throws to keep it from taking the target's name. */
export type Verify = (temporaryPath: string) => Promise<void>;

const OWNER_ONLY = 0o600;
const FLUSH_MS = 50;

export const alreadyExists = (path: string): CommandError =>
  new CommandError(`${path} already exists`, 'Add --force to replace it.');

/** Only SIGKILL or a power cut leaves such a file behind: `.NAME.cipherloom-RANDOM.tmp`. */
export const isTemporaryName = (name: string): boolean => /^\..*\.cipherloom-[\da-f]{12}\.tmp$/s.test(name);

export const temporaryPrefix = (name: string): string => `.${[...name].slice(0, 40).join('')}.cipherloom-`;

function temporaryPathFor(target: string): string {
  return join(dirname(target), `${temporaryPrefix(basename(target))}${randomBytes(6).toString('hex')}.tmp`);
}

/** Where the owner cannot be kept, the same mode would let other people in, so the file stays private. */
function inheritAccess(fd: number, target: string): void {
  const old = fs.statSync(target, { throwIfNoEntry: false });
  if (!old) return;
  try {
    fs.fchownSync(fd, old.uid, old.gid);
    fs.fchmodSync(fd, old.mode & 0o777);
  } catch {}
}

/** A rename would replace a file that has appeared since we looked. A link cannot. */
function claimName(temporary: string, target: string): void {
  try {
    fs.linkSync(temporary, target);
  } catch {
    // FAT and some network disks have no links. If the name is taken, this fails too.
    fs.closeSync(fs.openSync(target, 'wx', OWNER_ONLY));
    fs.renameSync(temporary, target);
  }
}

/** Makes the new name outlast a power cut, on the systems that can. */
function syncFolder(folder: string): void {
  let fd: number | undefined;
  try {
    fd = fs.openSync(folder, 'r');
    fs.fsyncSync(fd);
  } catch {}
  if (fd !== undefined) fs.closeSync(fd);
}

/** The disk catches up while the cipher runs, which leaves the last flush little to wait for. */
async function writeDurably(fd: number, source: Source): Promise<void> {
  let flushing: Promise<void> | undefined;
  let failure: unknown;
  const timer = setInterval(() => {
    flushing ??= promisify(fs.fdatasync)(fd).then(
      () => {
        flushing = undefined;
      },
      // The system reports a lost write only once.
      (error) => {
        failure = error;
      },
    );
  }, FLUSH_MS);
  try {
    await writeToFile(fd, source);
  } finally {
    clearInterval(timer);
    await flushing;
  }
  if (failure) throw failure;
  await promisify(fs.fsync)(fd);
}

export async function writeAtomically(
  target: string,
  source: Source,
  { force, secret }: FileOptions,
  verify?: Verify,
): Promise<void> {
  const temporary = temporaryPathFor(target);
  const removeTemporary = tidyLater(() => fs.rmSync(temporary, { force: true }));
  try {
    const fd = fs.openSync(temporary, 'wx', OWNER_ONLY);
    try {
      await writeDurably(fd, source);
      await verify?.(temporary);
      // Ctrl-C also ends the program that feeds our pipe, which looks like the end of the input. Let the signal in.
      await new Promise(setImmediate);
      if (force && !secret) inheritAccess(fd, target);
    } finally {
      fs.closeSync(fd);
    }
    (force ? fs.renameSync : claimName)(temporary, target);
  } finally {
    removeTemporary();
  }
  syncFolder(dirname(target));
}
