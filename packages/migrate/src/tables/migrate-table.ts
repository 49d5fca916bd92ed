// Migrates columns to JWE. The new table appears whole or not at all.
import { type Stats, statSync } from 'node:fs';
import { extname } from 'node:path';
import { badOptions, MigrationError } from '../errors.ts';
import { alreadyExists } from '../io/atomic-file.ts';
import { checkUnchanged, readFile, type Watching } from '../io/read.ts';
import { checkTarget, isSameFile, removeLeftovers, statOf, type TargetOptions, writeTarget } from '../io/target.ts';
import { checkReadBack, digestOf, drain, hashing, newHash } from '../io/verify.ts';
import { ColumnValues, type MigrationOptions } from '../values/column-values.ts';
import { listOfRecipes, type OldRecipe, type RowPart } from '../values/source.ts';
import { meansNothing } from '../values/spellings.ts';
import { warnOfFixedIv, warnOfUnused } from '../values/warnings.ts';
import { UNESCAPED_TYPE } from './content-types.ts';
import { checkForIvColumn } from './iv-column.ts';
import { openTable } from './open.ts';
import { newTally, type RowColumns, type TableOptions, type Tally } from './options.ts';
import { learnSpellings, NeedsSecondPass, openValue, Pass, UNCERTAIN_ADVICE } from './pass.ts';
import { type Convert, rewrite } from './rewrite.ts';

export interface TableMigration extends MigrationOptions, TableOptions, RowColumns, TargetOptions, Watching {
  /** The new table. Default: `NAME.migrated.csv`. */
  readonly output?: string;
  /** Writes the table with the failing values left as they are. Without it, one failure means no new file. */
  readonly skipFailed?: boolean;
}

export interface TableResult extends Tally {
  /** The path of the new table. */
  readonly output: string;
  /** Those of the failed values that did open, but with too little evidence. */
  readonly uncertain: number;
  /** The new table was already there with this very content, so nothing was done or counted. */
  readonly wasFinished: boolean;
}

interface Job {
  readonly path: string;
  readonly original: Stats;
  readonly target: string;
  readonly values: ColumnValues;
  readonly migration: TableMigration;
}

async function runPass(job: Job, needed?: number): Promise<Pass> {
  const { path, original, target, migration } = job;
  const [pass, hash] = [new Pass(job, needed), newHash()];
  try {
    if (migration.dryRun) await drain(pass.chunks());
    else {
      await writeTarget(target, hashing(pass.chunks(), hash), migration, async (written) => {
        await checkReadBack(readFile(written), hash);
        checkUnchanged(path, original, statOf(path));
      });
    }
    return pass;
  } catch (error) {
    if (error instanceof NeedsSecondPass) return runPass(job, error.needed);
    throw error;
  }
}

/** Of the table with its values decrypted, so that it is the same before and after. */
function fingerprint(path: string, { values, migration }: Job, onlyCurrent: boolean): Promise<string> {
  const convert: Convert = async (value, row) => {
    if (meansNothing(value.text)) return 'empty';
    const { plaintext, contentType = '', current } = await openValue(values, value, row);
    // Migrating adds this type, which says nothing about the value itself.
    const type = contentType === UNESCAPED_TYPE ? '' : contentType;
    const digest = newHash().update(`${type}\0`).update(plaintext).digest('hex');
    return { text: onlyCurrent && !current ? `stale ${digest}` : digest };
  };
  const options = { ...migration, canRetract: true, skipFailed: false, report() {} };
  return digestOf(rewrite(readFile(path, migration), options, convert, newTally()));
}

/** Whether an earlier run got as far as writing this very result. */
async function isFinished(job: Job): Promise<boolean> {
  try {
    return (await fingerprint(job.target, job, true)) === (await fingerprint(job.path, job, false));
  } catch (error) {
    if (error instanceof MigrationError) return false;
    throw error;
  }
}

async function checkIvs({ path, values: { sources }, migration }: Job): Promise<void> {
  const { report = console.warn, ivColumns = [] } = migration;
  warnOfFixedIv(sources, report);
  if (ivColumns.length > 0) return;
  const { text, table } = await openTable(readFile(path), migration);
  await text.close();
  checkForIvColumn(table.preview(), sources, report);
}

/** A recipe that does not say otherwise takes the parts that the table has columns for. */
function withRowParts({ from, ivColumns = [], saltColumns = [] }: TableMigration): OldRecipe[] {
  const columns: Record<RowPart, readonly string[]> = { iv: ivColumns, salt: saltColumns };
  const parts = (['iv', 'salt'] as const).filter((part) => columns[part].length > 0);
  const recipes = listOfRecipes(from).map((recipe) =>
    recipe.format && recipe.format !== 'jwe' ? { perRow: parts, ...recipe } : recipe,
  );
  const unused = parts.find((part) => !recipes.some(({ perRow }) => perRow?.includes(part)));
  if (unused) throw badOptions(`\`${unused}Columns\` needs a recipe that takes each row's ${unused}`);
  return recipes;
}

/** Writes a copy of a table in which the values of some columns are JWE tokens. The original is never changed. */
export async function migrateTable(path: string, migration: TableMigration): Promise<TableResult> {
  const { dryRun, force, report = console.warn } = migration;
  const ending = extname(path);
  const target = migration.output ?? `${path.slice(0, path.length - ending.length)}.migrated${ending}`;
  const [original, existing] = [statSync(path), statOf(target)];
  if (!original.isFile()) throw badOptions(`${path} is not a file, and \`columns\` takes one table`);
  if (isSameFile(original, existing)) {
    throw badOptions('migrate leaves the original alone: name another file with `output`');
  }
  if (existing && !existing.isFile()) throw badOptions(`${target} is not a file`);

  const values = new ColumnValues({ ...migration, from: withRowParts(migration) });
  const job = { path, original, target, values, migration };
  try {
    if (!dryRun) removeLeftovers([target]);
    if (!values.knowsSpellings) await learnSpellings(job);
    if (existing && !force) {
      if (!(await isFinished(job))) throw alreadyExists(target);
      return { ...newTally(), output: target, uncertain: 0, wasFinished: true };
    }
    checkTarget(target, migration);
    await checkIvs(job);
    const { tally, uncertain, used } = await runPass(job);
    if (tally.done === 0) warnOfUnused(values.sources, used, report);
    if (uncertain > 0) report(UNCERTAIN_ADVICE);
    return { ...tally, output: target, uncertain, wasFinished: false };
  } finally {
    values.destroy();
  }
}
