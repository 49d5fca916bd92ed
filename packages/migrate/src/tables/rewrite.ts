// Streams a table through a change to each value of its columns.
import type { ByteSource } from '@cipherloom/formats';
import { badInput, concernsOneValue, ValueError } from '../errors.ts';
import type { Row } from '../values/old-values.ts';
import { counted } from '../words.ts';
import { type OpenOptions, openTable } from './open.ts';
import type { Tally } from './options.ts';
import { type Batch, type Cell, MAX_ROW_LENGTH, MAX_ROW_MIB, type Raw, type Table, type Value } from './table.ts';

/** The new value, or why the old one stays. */
export type Outcome = Value | 'empty' | 'done';

export type Convert = (value: Value, row?: Row) => Outcome | Promise<Outcome>;

export interface RewriteOptions extends OpenOptions {
  /** Leaves a value that fails as it is, and goes on writing. */
  readonly skipFailed?: boolean;
  /** Takes the line about a failing value. Default: `report`. */
  readonly reportFailure?: (line: string, error: Error) => void;
}

type Attempt = Outcome | { readonly error: unknown };

/** So many failures before any success mean a wrong key or column, not bad rows. */
const HOPELESS = 100;
/** Values being converted at once. Where each has a salt of its own, this keeps Node's pool busy deriving keys. */
const IN_FLIGHT = 16;

export function rowOf(table: Table, { iv, salt }: Cell): Row | undefined {
  if (iv === undefined && salt === undefined) return undefined;
  return { iv: iv && table.read(iv).text, salt: salt && table.read(salt).text };
}

class Rewriter {
  readonly #table: Table;
  readonly #options: RewriteOptions;
  readonly #convert: Convert;
  readonly #tally: Tally;
  readonly #row = { line: 0, length: 0 };

  constructor(table: Table, options: RewriteOptions, convert: Convert, tally: Tally) {
    this.#table = table;
    this.#options = options;
    this.#convert = convert;
    this.#tally = tally;
  }

  async rewriteBatch({ text, cells }: Batch): Promise<Raw> {
    const inFlight: (Attempt | Promise<Attempt>)[] = [];
    let [output, copied, started] = ['', 0, 0];
    for (const cell of cells) {
      while (inFlight.length < IN_FLIGHT && started < cells.length) inFlight.push(this.#start(text, cells[started++]));
      const next = inFlight.shift() as Attempt | Promise<Attempt>;
      const spelled = this.#settle(next instanceof Promise ? await next : next, text, cell);
      if (spelled === undefined) continue;
      output += text.slice(copied, cell.start) + spelled;
      copied = cell.end;
    }
    return output + text.slice(copied);
  }

  /** Never throws or rejects, since the value's turn may not come. */
  #start(text: Raw, cell: Cell): Attempt | Promise<Attempt> {
    try {
      if (cell.problem) throw new ValueError(cell.problem);
      const outcome = this.#convert(this.#table.read(text.slice(cell.start, cell.end)), rowOf(this.#table, cell));
      return outcome instanceof Promise ? outcome.catch((error) => ({ error })) : outcome;
    } catch (error) {
      return { error };
    }
  }

  /** The cell's new text, unless it stays. */
  #settle(attempt: Attempt, text: Raw, cell: Cell): Raw | undefined {
    try {
      if (typeof attempt === 'string') {
        this.#tally[attempt]++;
        return undefined;
      }
      if ('error' in attempt) throw attempt.error;
      const spelled = this.#spell(attempt, cell, text.slice(cell.start, cell.end));
      this.#tally.changed++;
      return spelled;
    } catch (error) {
      this.#fail(cell, error);
      return undefined;
    }
  }

  #spell(value: Value, cell: Cell, old: Raw): Raw {
    const row = this.#row;
    const spelled = this.#table.write(value, old);
    const length = (row.line === cell.line ? row.length : cell.rowLength) + spelled.length - old.length;
    if (length > MAX_ROW_LENGTH) throw new ValueError(`The row would grow past the limit of ${MAX_ROW_MIB} MiB`);
    row.line = cell.line;
    row.length = length;
    return spelled;
  }

  #fail({ line, column }: Cell, error: unknown): void {
    if (!concernsOneValue(error)) throw error;
    const { report = console.warn, reportFailure = (text) => report(text), skipFailed } = this.#options;
    const tally = this.#tally;
    reportFailure(`line ${line}, ${column}: ${error.message}`, error);
    if (++tally.failed >= HOPELESS && tally.changed + tally.done === 0 && !skipFailed) {
      throw badInput(`The first ${HOPELESS} values all failed, so the rest was not tried`);
    }
  }
}

/** After a failure nothing more is given out, but the rest is read, so that every failing row is named. */
export async function* rewrite(
  input: ByteSource,
  options: RewriteOptions,
  convert: Convert,
  tally: Tally,
): AsyncIterable<Uint8Array> {
  const { skipFailed, report = console.warn } = options;
  const { text, table } = await openTable(input, options);
  const rewriter = new Rewriter(table, options, convert, tally);
  try {
    let mark = text.mark;
    for await (const batch of table.batches) {
      const rows = mark + (await rewriter.rewriteBatch(batch));
      mark = '';
      if (rows && (tally.failed === 0 || skipFailed)) yield text.toBytes(rows);
    }
  } finally {
    await text.close();
  }
  for (const warning of table.warnings(tally)) report(warning);
  if (tally.failed > 0 && !skipFailed) throw badInput(`${counted(tally.failed, 'value')} failed`);
}
