// Decrypts an old file, and checks the result where no tag does.
import { closeSync, openSync, readSync } from 'node:fs';
import { CipherloomError } from '@cipherloom/core';
import type { FormatOptions } from '@cipherloom/formats';
import { safeguardsOf } from '@cipherloom/formats/internal';
import { badInput } from '../errors.ts';
import { checkFile, type FileEnds } from '../evidence/file.ts';
import {
  canKeepPadding,
  describePadding,
  endsInMarker,
  endsInTextAndMarker,
  isAboutKeptPadding,
  keptPadding,
  keptPaddingMessage,
  PADDING_IS_DATA,
} from '../evidence/padding.ts';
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

/** Passes on what `decryptStream` gives for a recipe, and warns at its end if the recipe kept padding as data. */
export const warnOfKeptPadding = (
  plaintext: Chunks,
  recipe: FormatOptions,
  report: (line: string) => void = console.warn,
): Chunks =>
  withEnds(plaintext, ({ end, length }) => {
    const safeguards = safeguardsOf(recipe);
    const name = endsInTextAndMarker(safeguards, end, length) ? 'iso7816' : keptPadding(safeguards, end, length)?.name;
    if (!name) return;
    report(
      `Warning: the result ends in ${describePadding(name)}, which this recipe kept as data. Set \`padding: '${name}'\`.`,
    );
  });

/** Runs at the end of the plaintext, which is before the new file takes its name. */
function checkResult(source: Source, file: FileEnds, onMarker?: () => void): void {
  const { safeguards, trusted, shortestRefused } = source;
  const { end, length } = file;
  const kept = !trusted && endsInTextAndMarker(safeguards, end, length) ? 'iso7816' : source.paddingKeptIn(end, length);
  if (kept) throw badInput(keptPaddingMessage(kept), PADDING_IS_DATA);
  if (needsEvidence(source)) checkFile(safeguards, file);
  if (shortestRefused !== Infinity && endsInMarker(safeguards, end, length)) onMarker?.();
}

/** `onMarker` is called for a last byte that may be ISO 7816 padding, but that binary data can have by chance. */
export function plaintextOf(path: string, source: Source, watching: Watching, onMarker?: () => void): Chunks {
  const plaintext = releasing(source.prepared.decryptStream(readFile(path, watching)));
  const { safeguards } = source;
  const hasPadding = canKeepPadding(safeguards) && (!safeguards.authenticated || safeguards.padding !== 'none');
  if (!needsEvidence(source) && !hasPadding) return plaintext;
  return withEnds(plaintext, (file) => checkResult(source, file, onMarker));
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
      if (isAboutKeptPadding(error)) cause = error.message;
    }
  }
  if (byResult.size === 1) return [...byResult.values()][0];
  if (byResult.size === 0) throw badInput(cause);
  throw badInput('The file opens in more than one way', 'Migrate it alone, with its own recipe and secret.');
}
