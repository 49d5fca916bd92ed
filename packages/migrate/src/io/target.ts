// The place where a migration puts a new file.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { badInput } from '../errors.ts';
import { alreadyExists, writeAtomically } from './atomic-file.ts';
import { leftoversOf } from './leftovers.ts';
import type { Chunks } from './read.ts';

export interface TargetOptions {
  /** Replaces new files that exist. */
  readonly force?: boolean;
  /** Decrypts and checks everything, and writes nothing. */
  readonly dryRun?: boolean;
  /** Files that not even `force` replaces, because they hold the secrets. */
  readonly secretFiles?: readonly string[];
  readonly signal?: AbortSignal;
}

const OPEN_DESCRIPTOR = /^\/(?:dev\/std(?:out|err)|(?:dev|proc\/\w+)\/fd\/\d+)$/;
const LONGEST_NAME = 255;

export const statOf = (path: string): fs.Stats | undefined => fs.statSync(path, { throwIfNoEntry: false });

export const isSameFile = (a: fs.Stats, b?: fs.Stats): boolean => a.ino === b?.ino && a.dev === b.dev;

/** The same under each name that a file has. */
export function inodeOf(path: string): string {
  const { dev, ino } = fs.statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

/** Migrations write no plaintext, so what a killed one left can go. */
export function removeLeftovers(targets: readonly string[]): void {
  for (const path of leftoversOf(targets)) fs.rmSync(path, { force: true });
}

/** Even to a file that is not there yet, so that the file is replaced and not the link. */
function behindLinks(path: string): string {
  if (OPEN_DESCRIPTOR.test(path)) throw badInput(`${path} is not a file, so it could not be verified`);
  const folder = fs.realpathSync.native(dirname(path));
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return join(folder, basename(path));
  return behindLinks(resolve(folder, fs.readlinkSync(path)));
}

/** Checks, without writing, that the target can be written. Returns the path behind any links. */
export function checkTarget(path: string, { force, secretFiles = [] }: TargetOptions): string {
  const existing = statOf(path);
  if (path.endsWith('/') || (existing && !existing.isFile())) throw badInput(`${path} is not a file`);
  const real = behindLinks(path);
  if (!force && fs.lstatSync(path, { throwIfNoEntry: false })) throw alreadyExists(path);
  if (existing && secretFiles.some((file) => isSameFile(existing, statOf(file)))) {
    throw badInput(`${path} holds the password or key that this migration uses`, 'Name another output file.');
  }
  if (existing) fs.accessSync(path, fs.constants.W_OK);
  fs.accessSync(dirname(real), fs.constants.W_OK | fs.constants.X_OK);
  return real;
}

/** The same for a target whose folders are still to be made. */
export function checkFutureTarget(path: string, options: TargetOptions): void {
  if (Buffer.byteLength(basename(path)) > LONGEST_NAME) throw badInput(`${path}: name too long`);
  if (statOf(dirname(path))) checkTarget(path, options);
  else checkFutureTarget(dirname(path), {});
}

export async function writeTarget(
  path: string,
  content: Chunks,
  options: TargetOptions,
  verify: (temporaryPath: string) => Promise<void>,
): Promise<void> {
  const real = checkTarget(path, options);
  try {
    await writeAtomically(real, content, { force: options.force, signal: options.signal, verify });
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    if (failure?.code === 'EEXIST') throw alreadyExists(path);
    if (failure?.syscall && (failure.path ?? real) === real) failure.path = path;
    throw error;
  }
}
