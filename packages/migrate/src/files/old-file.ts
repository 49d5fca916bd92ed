// Decrypts an old file, and checks the result where no tag does.
import { closeSync, openSync, readSync } from 'node:fs';
import { CipherloomError } from '@cipherloom/core';
import type { FormatOptions } from '@cipherloom/formats';
import { safeguardsOf } from '@cipherloom/formats/internal';
import { badInput } from '../errors.ts';
import { checkFile, type FileEnds } from '../evidence/file.ts';
import { canKeepPadding, KEPT_PADDING, keptPadding } from '../evidence/padding.ts';
import { type Chunks, readFile, type Watching } from '../io/read.ts';
import { releasing } from '../io/release.ts';
import { digestOf } from '../io/verify.ts';
import type { Source } from '../values/source.ts';

const [START_SIZE, END_SIZE] = [1 << 14, 1 << 11];

/** False too for a file that cannot be read: migrating it will name the fault. */
export function isAgeFile(path: string): boolean {
  const start = Buffer.alloc(128);
  let fd: number | undefined;
  try {
    fd = openSync(path, 'r');
    readSync(fd, start);
  } catch {}
  if (fd !== undefined) closeSync(fd);
  return /^(age-encryption\.org\/v1|-----BEGINAGE)/.test(start.toString('latin1').replace(/[^!-~]/g, ''));
}

const needsEvidence = ({ safeguards, trusted }: Source): boolean => !safeguards.authenticated && !trusted;

async function* withEnds(plaintext: Chunks, atEnd: (file: FileEnds) => void): Chunks {
  let [start, end, length] = [Buffer.alloc(0), Buffer.alloc(0), 0];
  for await (const chunk of plaintext) {
    if (length < START_SIZE) start = Buffer.concat([start, chunk.subarray(0, START_SIZE - length)]);
    end = Buffer.concat([end, chunk.subarray(-END_SIZE)]).subarray(-END_SIZE);
    length += chunk.length;
    yield chunk;
  }
  atEnd({ start, end, length });
}

/** Passes on what `decryptStream` gives for a recipe, and warns at its end if the recipe kept PKCS#7 padding as data. */
export const warnOfKeptPadding = (
  plaintext: Chunks,
  recipe: FormatOptions,
  report: (line: string) => void = console.warn,
): Chunks =>
  withEnds(plaintext, ({ end, length }) => {
    if (keptPadding(safeguardsOf(recipe), end, length) === 0) return;
    report("Warning: the result ends in PKCS#7 padding, which this recipe kept as data. Set `padding: 'pkcs7'`.");
  });

/** Runs at the end of the plaintext, which is before the new file takes its name. */
function checkResult(source: Source, file: FileEnds): void {
  if (source.keepsPadding(file.end, file.length)) {
    throw badInput(KEPT_PADDING, 'If those bytes are data, state the `padding` and add `trustPassword`.');
  }
  if (needsEvidence(source)) checkFile(source.safeguards, file);
}

export function plaintextOf(path: string, source: Source, watching: Watching): Chunks {
  const plaintext = releasing(source.prepared.decryptStream(readFile(path, watching)));
  const { safeguards } = source;
  const hasPadding = canKeepPadding(safeguards) && (!safeguards.authenticated || safeguards.padding !== 'none');
  return needsEvidence(source) || hasPadding ? withEnds(plaintext, (file) => checkResult(source, file)) : plaintext;
}

/** Of several recipes and secrets, the one that opens the file. Each is tried on the whole of it. */
export async function sourceFor(path: string, sources: readonly Source[], watching: Watching): Promise<Source> {
  if (sources.length === 1) return sources[0];
  const byResult = new Map<string, Source>();
  let cause = 'None of the recipes and secrets opens the file';
  for (const source of sources) {
    try {
      byResult.set(await digestOf(plaintextOf(path, source, watching)), source);
      if (source.safeguards.authenticated) return source;
    } catch (error) {
      if (!(error instanceof CipherloomError) || error.code === 'POLICY') throw error;
      if (error.message === KEPT_PADDING) cause = KEPT_PADDING;
    }
  }
  if (byResult.size === 1) return [...byResult.values()][0];
  if (byResult.size === 0) throw badInput(cause);
  throw badInput('The file opens in more than one way', 'Migrate it alone, with its own recipe and secret.');
}
