// A file appears whole under its name, or not at all.
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import type { ByteSource } from '@cipherloom/formats';
import { badInput } from '../errors.ts';
import { temporaryPathFor } from './leftovers.ts';
import { writeChunks } from './write.ts';

interface WriteOptions {
  /** Replace a file that exists. */
  readonly force?: boolean;
  /** Stay at mode 600 even in place of a file that others could read. */
  readonly secret?: boolean;
  /** Reads the finished temporary file, and throws to keep it from taking the target's name. */
  readonly verify?: (temporaryPath: string) => void | Promise<void>;
  /** Removes the temporary file at once, so that the process may end right after. */
  readonly signal?: AbortSignal;
}

const OWNER_ONLY = 0o600;
const FLUSH_MS = 50;

export const alreadyExists = (path: string): Error => badInput(`${path} already exists`, 'Add `force` to replace it.');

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
async function writeDurably(fd: number, source: ByteSource): Promise<void> {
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
    await writeChunks(fd, source);
  } finally {
    clearInterval(timer);
    await flushing;
  }
  if (failure) throw failure;
  await promisify(fs.fsync)(fd);
}

/** Writes a private temporary file beside the target, flushes it to disk, and then gives it the name. */
export async function writeAtomically(target: string, source: ByteSource, options: WriteOptions = {}): Promise<void> {
  const { force, secret, verify, signal } = options;
  const temporary = temporaryPathFor(target);
  const removeTemporary = () => fs.rmSync(temporary, { force: true });
  signal?.throwIfAborted();
  signal?.addEventListener('abort', removeTemporary);
  try {
    const fd = fs.openSync(temporary, 'wx', OWNER_ONLY);
    try {
      await writeDurably(fd, source);
      await verify?.(temporary);
      // Ctrl-C also ends the program that feeds our pipe, which looks like the end of the input. Let the signal in.
      await new Promise(setImmediate);
      signal?.throwIfAborted();
      if (force && !secret) inheritAccess(fd, target);
    } finally {
      fs.closeSync(fd);
    }
    (force ? fs.renameSync : claimName)(temporary, target);
  } catch (error) {
    signal?.throwIfAborted();
    const failure = error as NodeJS.ErrnoException;
    if (failure?.path === temporary) failure.path = target;
    throw error;
  } finally {
    signal?.removeEventListener('abort', removeTemporary);
    removeTemporary();
  }
  syncFolder(dirname(target));
}
