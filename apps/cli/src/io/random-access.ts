// An input that can be read at any offset, for commands that need only parts of it.
import { openSync, readSync } from 'node:fs';
import { CommandError } from '../errors.ts';
import { collectUpTo, isStandardInput, openInput } from './input.ts';

export interface RandomAccess {
  readonly size: number;
  read(offset: number, length: number): Uint8Array;
}

const PIPE_LIMIT_MIB = 32;
const CHUNK_SIZE = 1 << 18;

/** A regular file stays on disk, and open until the process ends. A pipe is held in memory. */
export async function openRandomAccess(path?: string): Promise<RandomAccess> {
  const { name, size, chunks } = await openInput(path);
  if (size === undefined) {
    const content = await collectUpTo(chunks, PIPE_LIMIT_MIB << 20);
    if (content) return { size: content.length, read: (offset, length) => content.subarray(offset, offset + length) };
    throw new CommandError(`${name} is a pipe of over ${PIPE_LIMIT_MIB} MiB`, 'Name a file, which may have any size.');
  }
  const fd = isStandardInput(path) ? 0 : openSync(path, 'r');
  return {
    size,
    read(offset, length) {
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, readSync(fd, bytes, 0, length, offset));
    },
  };
}

export function* chunksOf(input: RandomAccess): Iterable<Uint8Array> {
  for (let at = 0; at < input.size; at += CHUNK_SIZE) yield input.read(at, CHUNK_SIZE);
}
