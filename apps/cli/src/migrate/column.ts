// Migrates columns to JWE. The new table appears whole or not at all.
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { equalBytes } from '@cipherloom/core/bytes';
import type { PreparedJwe } from '@cipherloom/formats';
import type { OpenedToken } from '@cipherloom/formats/internal';
import { CommandError, UsageError } from '../errors.ts';
import { alreadyExists } from '../io/atomic-file.ts';
import { type Chunks, openInput } from '../io/input.ts';
import type { OutputFlags } from '../io/output.ts';
import { withProgress } from '../io/progress.ts';
import { tryOpen } from '../tables/columns.ts';
import { type Convert, describeTally, newTally, type RewriteOptions, rewrite, type Tally } from '../tables/rewrite.ts';
import { looksLikeToken, meansNothing, type Value, ValueError } from '../tables/table.ts';
import { counted, note } from '../terminal.ts';
import { ColumnEvidence } from './evidence.ts';
import { removeLeftovers } from './leftovers.ts';
import type { Source } from './source.ts';
import {
  checkReadBack,
  checkUnchanged,
  digestOf,
  drain,
  hashing,
  isSameFile,
  newHash,
  statOf,
  verifiableOutput,
} from './streams.ts';

export interface ColumnMigration extends RewriteOptions, OutputFlags {
  readonly source: Source;
  /** The new keys and context. */
  readonly tokens: PreparedJwe;
  /** For tokens that those do not open. */
  readonly oldTokens: PreparedJwe;
  readonly dryRun?: boolean;
}

/** Opens a value of any age: `current` says that it is already as it should be. */
function open({ text, isJson }: Value, migration: ColumnMigration, evidence?: ColumnEvidence) {
  const { source, tokens, oldTokens } = migration;
  if (looksLikeToken(text)) return tryOpen(tokens, text) ?? { ...oldTokens.open(text.trim()), current: false };
  // SJCL's messages are objects. A number that happens to be valid hex is not a ciphertext.
  if (isJson && text[0] !== '{') throw new ValueError('The value is not a string');
  if (!source.secrets)
    throw new ValueError('The value is not a JWE token, and no --format or --recipe says what it is');
  return source.prepared.decrypt(text).then((plaintext): OpenedToken => {
    evidence?.add(plaintext);
    return { plaintext, current: false };
  });
}

function reencrypting(migration: ColumnMigration, evidence?: ColumnEvidence): Convert {
  const { tokens } = migration;
  function seal({ plaintext, contentType, current }: OpenedToken): Value | 'done' {
    if (current) return 'done';
    const text = tokens.encrypt(plaintext, contentType);
    if (!equalBytes(tokens.decrypt(text), plaintext)) throw new CommandError('A new token did not give its value back');
    return { text };
  }
  return (value) => {
    if (meansNothing(value.text)) return 'empty';
    const opened = open(value, migration, evidence);
    return opened instanceof Promise ? opened.then(seal) : seal(opened);
  };
}

async function* migrated(path: string, migration: ColumnMigration, tally: Tally): Chunks {
  const evidence = migration.source.toCheck && new ColumnEvidence(migration.source.toCheck);
  yield* rewrite(withProgress(await openInput(path)), migration, reencrypting(migration, evidence), tally);
  if (tally.failed > 0 && tally.changed === 0) throw new CommandError(`${counted(tally.failed, 'value')} failed`);
  evidence?.check(tally.changed, tally.failed);
}

/** Of the table with its values decrypted, so that it is the same before and after. */
async function fingerprint(path: string, migration: ColumnMigration, onlyCurrent: boolean): Promise<string> {
  const convert: Convert = async (value) => {
    if (meansNothing(value.text)) return 'empty';
    const { plaintext, contentType = '', current } = await open(value, migration);
    const digest = newHash().update(`${contentType}\0`).update(plaintext).digest('hex');
    return { text: onlyCurrent && !current ? `stale ${digest}` : digest };
  };
  const { chunks } = await openInput(path);
  return digestOf(rewrite(chunks, { ...migration, skipFailed: false, report() {} }, convert, newTally()));
}

/** Whether an earlier run got as far as writing this very result. */
async function isFinished(path: string, target: string, migration: ColumnMigration): Promise<boolean> {
  try {
    return (await fingerprint(target, migration, true)) === (await fingerprint(path, migration, false));
  } catch (error) {
    if (error instanceof CommandError) return false;
    throw error;
  }
}

export async function migrateColumns(path: string, migration: ColumnMigration): Promise<void> {
  const { dryRun, force } = migration;
  const ending = extname(path);
  const target = migration.output ?? `${path.slice(0, path.length - ending.length)}.migrated${ending}`;
  const [original, existing] = [statSync(path), statOf(target)];
  if (!original.isFile()) throw new UsageError(`${path} is not a file, and --column takes one table`);
  if (isSameFile(original, existing))
    throw new UsageError('migrate leaves the original alone: name another file with -o');
  if (existing && !existing.isFile()) throw new UsageError(`${target} is not a file`);
  if (!dryRun) removeLeftovers([target]);
  if (existing && !force) {
    if (!(await isFinished(path, target, migration))) throw alreadyExists(target);
    return note(`${target} is already this table, migrated.`);
  }

  const [output, tally] = [verifiableOutput(target, force), newTally()];
  if (dryRun) {
    await drain(migrated(path, migration, tally));
  } else {
    const hash = newHash();
    await output.write(hashing(migrated(path, migration, tally), hash), async (written) => {
      await checkReadBack((await openInput(written)).chunks, hash);
      checkUnchanged(path, original);
    });
  }
  const summary = describeTally(tally, dryRun ? 'Would migrate' : 'Migrated', 'migrated');
  note(`${summary}. ${dryRun ? 'Would write' : 'Wrote'} ${target}.`);
  if (tally.failed > 0) throw new CommandError(`${counted(tally.failed, 'value')} stayed in the old form`);
}
