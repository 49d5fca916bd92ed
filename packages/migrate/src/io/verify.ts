// Compares what was written with what can be read back.
import { createHash, type Hash } from 'node:crypto';
import { badInput } from '../errors.ts';
import type { Chunks } from './read.ts';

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
  throw badInput('What was read back differs from what was written');
}
