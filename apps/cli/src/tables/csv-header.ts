// Finds the separator and the header together: the right ones are those under which the columns appear.
import { parse } from 'csv-parse/sync';
import { CommandError, UsageError } from '../errors.ts';
import { parserOptions, RowWalker } from './csv-syntax.ts';
import { placesOf, quoted, type Raw } from './table.ts';
import { CHARSET_ADVICE, type TableText } from './text.ts';

export interface CsvOptions {
  readonly columns: readonly string[];
  readonly separator?: string;
  readonly headerLine?: number;
  /** Where any value is accepted, nothing else would show that the wrong one was taken. */
  readonly refuseWideRows?: boolean;
}

interface Row {
  readonly separator: string;
  readonly line: number;
  /** In the text's start. */
  readonly offset: number;
  readonly names: readonly string[];
  /** How many names are not blank. */
  readonly filled: number;
  /** Whether it was read with a space after the separator, and has one after each. */
  readonly spaced: boolean;
}

export interface CsvHeader extends Row {
  /** The columns asked for, from left to right. */
  readonly targets: readonly { readonly column: string; readonly place: number }[];
}

const SEPARATORS = [',', ';', '\t', '|'];
const ROWS_SEARCHED = 100;
/** Excel's way to state the separator. */
const SEPARATOR_LINE = /^"?sep=([^\r\n])"?[,;\t]*(?:\r\n?|\n)/i;

/** The first rows, as far as they can be read with this separator. */
function firstRows(text: TableText, separator: string, skipped: Raw): Row[] {
  const rows: Row[] = [];
  const walker = new RowWalker(separator, skipped ? 2 : 1);
  walker.at = skipped.length;
  function on_record(values: Raw[]): Raw[] {
    const { line, at: offset } = walker;
    const names = values.map(text.decodeLoosely);
    const edges = walker.step(text.start, values);
    const spaced = values.length > 1 && values.every((_, n) => n === 0 || edges[2 * n] - edges[2 * n - 1] === 2);
    if (text.isWhole || walker.at < text.start.length) {
      rows.push({ separator, line, offset, names, spaced, filled: names.filter((name) => name.trim()).length });
    }
    return values;
  }
  try {
    const sample = Buffer.from(text.start.slice(skipped.length), 'latin1');
    parse(sample, { ...parserOptions(separator), to: ROWS_SEARCHED, on_record });
  } catch {
    // The separator is wrong, the start ends inside a value, or there is a fault that reading the rows will name.
  }
  return rows;
}

function notFound(columns: readonly string[], rows: readonly Row[]): CommandError {
  // No names are listed: in a table with no header they would be someone's data.
  const missing = columns.filter((column) => !rows.some(({ names }) => placesOf(column, names).length > 0));
  const unreadable = rows.some(({ names }) => names.some((name) => name.includes('\ufffd')));
  return new CommandError(
    `No header with ${quoted(missing.length > 0 ? missing : columns)} was found in the first ${ROWS_SEARCHED} rows`,
    'Check the spelling. For a separator other than , ; | or tab, add --separator.',
    ...(unreadable ? [`The table is not UTF-8: ${CHARSET_ADVICE}.`] : []),
  );
}

/** A table of one column shows no separator, so the one that splits the fewest of its values is taken. */
function chooseLoneName(candidates: readonly Row[], rows: readonly Row[]): Row {
  const splitBy = ({ separator }: Row) => rows.filter((row) => row.separator === separator && row.filled > 1).length;
  return candidates.toSorted(
    (a, b) => a.line - b.line || b.names.length - a.names.length || splitBy(a) - splitBy(b),
  )[0];
}

function choose(candidates: readonly Row[], rows: readonly Row[]): Row {
  // A name alone on its line is a title if a wider row has it too.
  const [best, ...others] = candidates
    .filter(({ filled }) => filled > 1)
    .sort((a, b) => a.line - b.line || Number(b.spaced) - Number(a.spaced) || b.names.length - a.names.length);
  if (!best) return chooseLoneName(candidates, rows);
  const rival = others.find(({ line, separator, names }) =>
    line === best.line
      ? separator[0] !== best.separator[0] && names.length >= best.names.length
      : names.length > best.names.length,
  );
  if (!rival) return best;
  if (rival.line !== best.line) {
    throw new CommandError(
      `The header could be line ${best.line} or line ${rival.line}`,
      'State it with --header-line.',
    );
  }
  const both = quoted([best.separator[0], rival.separator[0]]);
  throw new CommandError(`The separator could be either of ${both}`, 'State it with --separator.');
}

/** A value that equals a column's name must not pass for the header: the rows above it would be left as they are. */
function checkRowAbove(header: Row, rows: readonly Row[], columns: readonly string[]): void {
  const above = rows.filter(({ separator, line }) => separator === header.separator && line < header.line);
  const block = above.slice(above.findLastIndex(({ filled }) => filled === 0) + 1);
  if (block.every(({ filled }) => filled < Math.max(2, header.filled))) return;
  throw new CommandError(
    `Line ${header.line} has ${quoted(columns)}, but the rows above it look like part of the table`,
    `If that line is the header, add --header-line ${header.line}.`,
  );
}

export function findHeader(text: TableText, { columns, separator, headerLine }: CsvOptions): CsvHeader {
  const [skipped = '', declared] = SEPARATOR_LINE.exec(text.start) ?? [];
  const stated = separator ?? declared;
  const separators = (stated ? [stated] : SEPARATORS).flatMap((mark) => [mark, `${mark} `]);
  const rows = separators.flatMap((each) => firstRows(text, each, skipped));
  const candidates = rows
    .filter((row) => row.spaced || row.separator.length === 1)
    .filter(
      ({ line, names }) => line === (headerLine ?? line) && columns.every((name) => placesOf(name, names).length > 0),
    );
  if (candidates.length === 0) throw notFound(columns, rows);
  const header = choose(candidates, rows);
  if (headerLine === undefined) checkRowAbove(header, rows, columns);

  const targets = columns.map((column) => {
    const places = placesOf(column, header.names);
    if (places.length === 1) return { column, place: places[0] };
    const numbers = places.map((place) => place + 1).join(' and ');
    throw new CommandError(`${quoted([column])} is ambiguous: it names columns ${numbers}`, 'Rename all but one.');
  });
  if (new Set(targets.map(({ place }) => place)).size < targets.length) {
    throw new UsageError('--column names the same column twice');
  }
  return { ...header, targets: targets.sort((a, b) => a.place - b.place) };
}
