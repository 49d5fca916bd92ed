// Streams a table through a change to each value of its columns.
import { CipherloomError } from '@cipherloom/core';
import { CommandError } from '../errors.ts';
import type { Chunks } from '../io/input.ts';
import { inFlags } from '../messages/advice.ts';
import { counted, note } from '../terminal.ts';
import { csvTable, type OnOddRow } from './csv.ts';
import type { CsvOptions } from './csv-header.ts';
import type { TableFlags } from './flags.ts';
import { jsonLinesTable } from './json-lines.ts';
import { type Cell, MAX_ROW_LENGTH, MAX_ROW_MIB, type Raw, type Table, type Value, ValueError } from './table.ts';
import { loadCodePage, openText, type TableText } from './text.ts';

/** The new value, or why the old one stays. */
export type Outcome = Value | 'empty' | 'done';

export type Convert = (value: Value) => Outcome | Promise<Outcome>;

export interface Tally {
  changed: number;
  empty: number;
  /** Already as they should be. */
  done: number;
  failed: number;
}

export interface RewriteOptions extends TableFlags, Pick<CsvOptions, 'refuseWideRows'> {
  /** Leaves a value that fails as it is, and goes on writing. */
  readonly skipFailed?: boolean;
  /** Default: a line on standard error. */
  readonly report?: (line: string) => void;
}

/** So many failures before any success mean a wrong key or column, not bad rows. */
const HOPELESS = 100;

export const newTally = (): Tally => ({ changed: 0, empty: 0, done: 0, failed: 0 });

export const describeTally = ({ changed, empty, done, failed }: Tally, verb: string, past: string): string =>
  [
    `${verb} ${counted(changed, 'value')}`,
    done > 0 && `${done.toLocaleString('en-US')} already ${past}`,
    empty > 0 && `${empty.toLocaleString('en-US')} empty`,
    failed > 0 && `${failed.toLocaleString('en-US')} failed`,
  ]
    .filter(Boolean)
    .join(', ');

function openTable(text: TableText, options: RewriteOptions, onOddRow: OnOddRow): Table {
  const { column: columns = [], separator, headerLine } = options;
  if (!text.start.trim()) throw new CommandError('The table is empty');
  const isCsv = (separator ?? headerLine) !== undefined;
  if (!options.table && !isCsv && /^\s*(\[\s*\{|\{\s*[\r\n])/.test(text.start)) {
    throw new CommandError('The input is one JSON document, and JSON Lines has one object on each line');
  }
  // A comment or a fence may come first. It is then named as a line that is not JSON.
  const isJson = /^(?:(?:#|\/\/|```).{0,200}\r?\n)?\s*\{\s*["}]/.test(text.start);
  const kind = options.table ?? (isJson && !isCsv ? 'jsonl' : 'csv');
  return kind === 'csv' ? csvTable(text, { ...options, columns }, onOddRow) : jsonLinesTable(text, columns);
}

/** Errors about the setup would be the same for every row, so they end the run. */
const concernsOneValue = (error: unknown): error is Error =>
  error instanceof ValueError ||
  (error instanceof CipherloomError && !['INVALID_CONFIG', 'INVALID_KEY', 'POLICY'].includes(error.code));

/** After a failure nothing more is given out, but the rest is read, so that every failing row is named. */
export async function* rewrite(input: Chunks, options: RewriteOptions, convert: Convert, tally: Tally): Chunks {
  const { skipFailed, report = note } = options;
  const text = await openText(input, await loadCodePage(options.charset));
  const odd = { wide: { count: 0, first: 0 }, short: { count: 0, first: 0 } };
  const table = openTable(text, options, (kind, line) => {
    odd[kind].count++;
    odd[kind].first ||= line;
  });
  const row = { line: 0, length: 0 };

  function spell(value: Value, cell: Cell, old: Raw): Raw {
    const spelled = table.write(value, old);
    const length = (row.line === cell.line ? row.length : cell.rowLength) + spelled.length - old.length;
    if (length > MAX_ROW_LENGTH) throw new ValueError(`The row would grow past the limit of ${MAX_ROW_MIB} MiB`);
    row.line = cell.line;
    row.length = length;
    return spelled;
  }

  function fail({ line, column }: Cell, error: unknown): void {
    if (!concernsOneValue(error)) throw error;
    report(`line ${line}, ${column}: ${inFlags(error.message)}`);
    if (++tally.failed >= HOPELESS && tally.changed + tally.done === 0 && !skipFailed) {
      throw new CommandError(`The first ${HOPELESS} values all failed, so the rest was not tried`);
    }
  }

  let output = text.mark;
  for await (const batch of table.batches) {
    let copied = 0;
    for (const cell of batch.cells) {
      try {
        if (cell.problem) throw new ValueError(cell.problem);
        const old = batch.text.slice(cell.start, cell.end);
        const converting = convert(table.read(old));
        const outcome = converting instanceof Promise ? await converting : converting;
        if (typeof outcome === 'string') {
          tally[outcome]++;
          continue;
        }
        output += batch.text.slice(copied, cell.start) + spell(outcome, cell, old);
        copied = cell.end;
        tally.changed++;
      } catch (error) {
        fail(cell, error);
      }
    }
    if (tally.failed === 0 || skipFailed) yield text.toBytes(output + batch.text.slice(copied));
    output = '';
  }
  const { wide, short } = odd;
  if (short.count > 0 && Object.values(tally).every((count) => count === 0)) {
    throw new CommandError('Every row ends before the column', 'Do the rows have another separator than the header?');
  }
  if (short.count > 0) {
    report(`Warning: the column is missing from ${counted(short.count, 'row')}, first on line ${short.first}.`);
  }
  if (wide.count > 0) {
    report(`Warning: more values than names in ${counted(wide.count, 'row')}, first on line ${wide.first}.`);
    report('If a separator there lacks quotes, the wrong value was taken for the column.');
  }
  if (tally.failed > 0 && !skipFailed) throw new CommandError(`${counted(tally.failed, 'value')} failed`);
}
