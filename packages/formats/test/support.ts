import { readFileSync } from 'node:fs';
import { createLoom } from 'cipherloom';
import { expect } from 'vitest';
import { unhex } from '../../../test/support/bytes.ts';

export const loom = createLoom({ policy: 'legacy' });

/** What the real tools wrote, each with the options that open it. */
export const knownCases = readFileSync(new URL('data/known.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .map(({ recipe, password, plaintext, file, source }) => ({
    title: `${source} ${JSON.stringify(recipe)}`,
    recipe,
    options: { ...recipe, password, loom },
    plaintext: unhex(plaintext),
    file: Uint8Array.from(Buffer.from(file, 'base64')),
  }));

/** Hands out one buffer over and over, as some readers do, so that a chunk kept by reference shows. */
export async function* inPieces(bytes, size) {
  const buffer = Buffer.alloc(size);
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

export async function collect(stream) {
  const parts = [];
  for await (const part of stream) parts.push(part);
  return new Uint8Array(Buffer.concat(parts));
}

export const textOf = (bytes) => new TextDecoder().decode(bytes);

export const failure = (code, message = '') => ({ code, message: expect.stringContaining(message) });
