// One reading of a table that is being migrated, and the evidence that it gathers.
import { badInput, concernsOneValue, MigrationError, UncertainValue, ValueError } from '../errors.ts';
import { MarkerEvidence } from '../evidence/markers.ts';
import { TableEvidence } from '../evidence/table.ts';
import { asUtf8 } from '../evidence/text.ts';
import { type Chunks, readFile, type Watching } from '../io/read.ts';
import type { ColumnValues, Opened } from '../values/column-values.ts';
import { isTooShort, TOO_SHORT } from '../values/migration.ts';
import type { Row } from '../values/old-values.ts';
import type { Source } from '../values/source.ts';
import { looksLikeToken, meansNothing } from '../values/spellings.ts';
import { counted } from '../words.ts';
import { textTypeOf } from './content-types.ts';
import { openTable } from './open.ts';
import { newTally, type Tally } from './options.ts';
import { type Outcome, type RewriteOptions, rewrite, rowOf } from './rewrite.ts';
import type { Value } from './table.ts';

interface PassJob {
  readonly path: string;
  readonly values: ColumnValues;
  readonly migration: RewriteOptions & Watching;
}

export const UNCERTAIN_ADVICE =
  'If the table has more passwords, give them all in one run. Values that are left can be migrated in a table of their own, with their one password and `trustPassword`.';

const MOST_TRIED_BEFOREHAND = 64;

/** Ends a first pass whose short values cannot be believed, which discards what it wrote. */
export class NeedsSecondPass {
  readonly needed: number;

  constructor(needed: number) {
    this.needed = needed;
  }
}

export function openValue(values: ColumnValues, { text, isJson }: Value, row?: Row): Opened | Promise<Opened> {
  // Some formats' messages are objects. A number that happens to be valid hex is not a ciphertext.
  if (isJson && text[0] !== '{') throw new ValueError('The value is not a string');
  return values.open(text, row);
}

/** A short value cannot show how its salt is spelled, so the first rows are tried beforehand until they have. */
export async function learnSpellings({ path, values, migration }: PassJob): Promise<void> {
  const { text, table } = await openTable(readFile(path), { ...migration, canRetract: true });
  let tried = 0;
  try {
    for await (const batch of table.batches) {
      for (const cell of batch.cells) {
        if (values.knowsSpellings || tried === MOST_TRIED_BEFOREHAND) return;
        try {
          const value = table.read(batch.text.slice(cell.start, cell.end));
          if (meansNothing(value.text) || looksLikeToken(value.text)) continue;
          tried++;
          await openValue(values, value, rowOf(table, cell));
        } catch (error) {
          // The pass will name it.
          if (!concernsOneValue(error) && !cell.problem) throw error;
        }
      }
    }
  } finally {
    await text.close();
  }
}

/**
 * A sign of mixed secrets can come after the short values that it puts in doubt, so the first
 * pass takes them all, and only then decides whether a second is needed in which each must have `needed` bits.
 */
export class Pass {
  readonly tally: Tally = newTally();
  readonly used: Set<Source> = new Set();
  uncertain = 0;
  readonly #job: PassJob;
  readonly #needed?: number;
  readonly #evidence = new TableEvidence();
  readonly #markers = new MarkerEvidence();

  constructor(job: PassJob, needed?: number) {
    this.#job = job;
    this.#needed = needed;
  }

  async *chunks(): Chunks {
    const { path, migration, values } = this.#job;
    const { tally } = this;
    try {
      yield* rewrite(readFile(path, migration), this.#options(), (value, row) => this.#convert(value, row), tally);
      if (tally.failed > 0 && tally.changed === 0) throw badInput(`${counted(tally.failed, 'value')} failed`);
    } catch (error) {
      if (!(error instanceof MigrationError) || this.uncertain === 0) throw error;
      throw badInput(error.message, ...error.hints, UNCERTAIN_ADVICE);
    }
    if (this.#needed !== undefined) return;
    this.#markers.check(migration.report ?? console.warn);
    // Tokens beside old values are what an earlier run leaves that had only some of the secrets.
    if (tally.done > 0 && values.sources.length === 1) this.#evidence.addSignOfMixture();
    const needed = this.#evidence.neededOfEach();
    if (needed !== undefined) throw new NeedsSecondPass(needed);
  }

  #options(): RewriteOptions {
    const { migration } = this.#job;
    const { report = console.warn } = migration;
    const isFirst = this.#needed === undefined;
    return {
      ...migration,
      canRetract: true,
      // A second pass names only what the first did not.
      report: isFirst ? report : () => {},
      reportFailure: (line, error) => {
        if (error instanceof UncertainValue) this.uncertain++;
        if (isFirst || error.message === TOO_SHORT) report(line);
      },
    };
  }

  #convert(value: Value, row?: Row): Outcome | Promise<Outcome> {
    if (meansNothing(value.text)) return 'empty';
    const opened = openValue(this.#job.values, value, row);
    if (!(opened instanceof Promise)) return this.#seal(opened, value);
    return opened.then(
      (old) => this.#seal(old, value),
      (error) => {
        if (concernsOneValue(error) && !(error instanceof UncertainValue)) this.#evidence.addUnopened();
        throw error;
      },
    );
  }

  #seal(opened: Opened, cell: Value): Outcome {
    const { current, source, weight, plaintext } = opened;
    if (current) return 'done';
    if (source) {
      this.used.add(source);
      this.#markers.add(source, plaintext);
    }
    if (this.#needed !== undefined && isTooShort(opened, this.#needed)) throw new UncertainValue(TOO_SHORT);
    if (weight && source && !source.trusted) this.#evidence.add(source.safeguards, plaintext, weight);
    const isFromCopy = source && cell.isUnescaped;
    const contentType = isFromCopy ? textTypeOf(cell, asUtf8(plaintext) ?? '') : opened.contentType;
    return { text: this.#job.values.seal({ plaintext, contentType }) };
  }
}
