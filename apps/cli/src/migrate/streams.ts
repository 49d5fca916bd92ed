// Small steps over streams and files that both kinds of migration use.
import { createHash, type Hash } from 'node:crypto';
import { type Stats, statSync } from 'node:fs';
import { CommandError } from '../errors.ts';
import type { Chunks } from '../io/input.ts';
import { type Output, prepareOutput } from '../io/output.ts';

export async function drain(chunks: Chunks): Promise<void> {
  for await (const _ of chunks);
}

export const newHash = (): Hash => createHash('sha256');

export async function* hashing(chunks: Chunks, hash: Hash): Chunks {
  for await (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
}

export async function digestOf(chunks: Chunks): Promise<string> {
  const hash = newHash();
  await drain(hashing(chunks, hash));
  return hash.digest('hex');
}

export async function checkReadBack(readBack: Chunks, written: Hash): Promise<void> {
  if ((await digestOf(readBack)) === written.digest('hex')) return;
  throw new CommandError('What was read back differs from what was written');
}

/** Standard output may be a file too, but one that cannot be read back before it counts. */
export function verifiableOutput(path: string, force?: boolean): Output {
  const output = prepareOutput(path, { force });
  if (!output.isFile) throw new CommandError(`${path} is not a file, so it could not be verified`);
  return output;
}

export const statOf = (path: string): Stats | undefined => statSync(path, { throwIfNoEntry: false });

export const isSameFile = (a: Stats, b?: Stats): boolean => a.ino === b?.ino && a.dev === b.dev;

/** A copy of a file that something else is still writing would be neither its old content nor its new. */
export function checkUnchanged(path: string, before: Stats): void {
  const now = statSync(path);
  if (now.mtimeMs === before.mtimeMs && now.size === before.size) return;
  throw new CommandError('The original changed while it was being read');
}
