// Finds the separator and the header together: the right ones are those under which the columns appear.
import { badInput, badOptions } from '../../errors.ts';
import { quoted } from '../../words.ts';
import { CHARSET_ADVICE } from '../code-page.ts';
import type { TableOptions, Target } from '../options.ts';
import { placesOf, type Raw } from '../table.ts';
import type { TableText } from '../text.ts';
import { unescapeCell } from './copy-text.ts';
import { cellsOf, type Layout, soundRows, unquote } from './scan.ts';

/** A row that may be the header, as one separator splits it. */
interface Candidate {
  readonly separator: string;
  readonly line: number;
  /** Where it and the row after it start, in the text's start. */
  readonly offset: number;
  readonly next: number;
  readonly nextLine: number;
  readonly names: readonly string[];
  /** How many names are not blank. */
  readonly filled: number;
  /** Whether it was read with a space after the separator, and has one after each. */
  readonly spaced: boolean;
  readonly hasQuotes: boolean;
}

export interface Header {
  readonly separator: string;
  /** Numbers, in a table with no header. */
  readonly names: readonly string[];
  readonly width: number;
  /** Of the row of names, without its line end. -1 in a table with no header. */
  readonly namesLength: number;
  /** Where the rows of values start, in the text's start and as a line. */
  readonly valuesAt: number;
  readonly valuesLine: number;
  /** Whether it is written as only CSV is. */
  readonly isCsv: boolean;
  /** The columns asked for, from left to right. */
  readonly targets: readonly (Target<number> & { readonly place: number })[];
}

const SEPARATORS = [',', ';', '\t', '|'];
const ROWS_SEARCHED = 100;
/** Excel's way to state the separator. */
const SEPARATOR_LINE = /^"?sep=([^\r\n])"?[,;\t]*(?:\r\n?|\n)/i;

const isNumber = (column: string): boolean => /^[1-9]\d*$/.test(column);

/** The first rows, as far as they can be read in this way. Reading the table will name any fault. */
function firstRows(text: TableText, layout: Layout, skipped: Raw): Candidate[] {
  const rows: Candidate[] = [];
  const spelledOut = layout.syntax === 'postgres' ? unescapeCell : unquote;
  let line = skipped ? 2 : 1;
  for (const row of soundRows(text.start, skipped.length, layout, text.isWhole)) {
    const { edges, next } = row;
    const cells = cellsOf(text.start, row);
    const names = cells.map((cell) => text.decodeLoosely(spelledOut(cell)));
    rows.push({
      separator: layout.separator,
      line,
      offset: edges[0],
      next,
      nextLine: line + row.lines,
      names,
      filled: names.filter((name) => name.trim()).length,
      spaced: cells.length > 1 && cells.every((_, n) => n === 0 || edges[2 * n] - edges[2 * n - 1] === 2),
      hasQuotes: cells.some((cell) => unquote(cell) !== cell),
    });
    line += row.lines;
    if (rows.length === ROWS_SEARCHED) break;
  }
  return rows;
}

function notFound(columns: readonly string[], rows: readonly Candidate[]): Error {
  // No names are listed: in a table with no header they would be someone's data.
  const missing = columns.filter((column) => !rows.some(({ names }) => placesOf(column, names).length > 0));
  const unreadable = rows.some(({ names }) => names.some((name) => name.includes('\ufffd')));
  return badInput(
    `No header with ${quoted(missing.length > 0 ? missing : columns)} was found in the first ${ROWS_SEARCHED} rows`,
    'Check the spelling. For a separator other than , ; | or tab, add `separator`.',
    'If the table has no header, add `header: false` and give the columns by number, counted from 1.',
    ...(unreadable ? [`The table is not UTF-8: ${CHARSET_ADVICE}.`] : []),
  );
}

/** A table of one column shows no separator, so the one that splits the fewest of its values is taken. */
function chooseLoneName(candidates: readonly Candidate[], rows: readonly Candidate[]): Candidate {
  const splitBy = ({ separator }: Candidate) =>
    rows.filter((row) => row.separator === separator && row.filled > 1).length;
  return candidates.toSorted(
    (a, b) => a.line - b.line || b.names.length - a.names.length || splitBy(a) - splitBy(b),
  )[0];
}

function choose(candidates: readonly Candidate[], rows: readonly Candidate[]): Candidate {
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
    throw badInput(`The header could be line ${best.line} or line ${rival.line}`, 'State it with `headerLine`.');
  }
  const both = quoted([best.separator[0], rival.separator[0]]);
  throw badInput(`The separator could be either of ${both}`, 'State it with `separator`.');
}

/** A value that equals a column's name must not pass for the header: the rows above it would be left as they are. */
function checkRowAbove(header: Candidate, rows: readonly Candidate[], columns: readonly string[]): void {
  const above = rows.filter(({ separator, line }) => separator === header.separator && line < header.line);
  const block = above.slice(above.findLastIndex(({ filled }) => filled === 0) + 1);
  if (block.every(({ filled }) => filled < Math.max(2, header.filled))) return;
  throw badInput(
    `Line ${header.line} has ${quoted(columns)}, but the rows above it look like part of the table`,
    `If that line is the header, add \`headerLine: ${header.line}\`.`,
  );
}

function namedRow(rows: readonly Candidate[], columns: readonly string[], headerLine?: number): Candidate {
  const candidates = rows
    .filter((row) => row.spaced || row.separator.length === 1)
    .filter(
      ({ line, names }) => line === (headerLine ?? line) && columns.every((name) => placesOf(name, names).length > 0),
    );
  if (candidates.length === 0) throw notFound(columns, rows);
  const header = choose(candidates, rows);
  if (headerLine === undefined) checkRowAbove(header, rows, columns);
  return header;
}

/** With no header, the first row sets the width, so half a character in it would pass for one more separator. */
function checkWholeCharacters({ separator, names, line }: Candidate, rows: readonly Candidate[]): void {
  const mayBeSplit = separator >= '@' && names.slice(0, -1).some((name) => name.endsWith('\ufffd'));
  if (!mayBeSplit || rows.every((row) => row.names.length >= names.length)) return;
  throw badInput(`Line ${line} is not UTF-8, and half a character may have been misread: ${CHARSET_ADVICE}`);
}

/** With no names to look for, the separator is the only one that splits the first row, or all rows alike. */
function numberedRow(rows: readonly Candidate[], columns: readonly string[]): Candidate {
  if (!columns.every(isNumber)) throw badOptions('In a table with no header, give columns by number, counted from 1');
  const filled = rows.filter((row) => row.filled > 0 || row.names.length > 1);
  const groups = [...new Set(filled.map(({ separator }) => separator))].map((separator) =>
    filled.filter((row) => row.separator === separator),
  );
  const splitting = groups.filter((group) => group.some(({ names }) => names.length > 1));
  const even = splitting.filter((group) => group.every(({ names }) => names.length === group[0].names.length));
  const fitting = groups.length === 1 || splitting.length === 0 ? groups.slice(0, 1) : even;
  if (fitting.length !== 1) {
    throw badInput('The rows do not show their separator', "State it with `separator`, or add `table: 'postgres'`.");
  }
  const [first] = fitting[0];
  checkWholeCharacters(first, fitting[0]);
  const beyond = columns.find((column) => Number(column) > first.names.length);
  if (beyond) throw badInput(`There is no column ${beyond}: the first row has ${first.names.length}`);
  const names = first.names.map((_, place) => String(place + 1));
  return { ...first, names, next: first.offset, nextLine: first.line, hasQuotes: false };
}

function placeOf(column: string, names: readonly string[]): number {
  const places = placesOf(column, names);
  if (places.length === 1) return places[0];
  const numbers = places.map((place) => place + 1).join(' and ');
  throw badInput(`${quoted([column])} is ambiguous: it names columns ${numbers}`, 'Rename all but one.');
}

function layoutsToTry({ table, header }: TableOptions, stated?: string): Layout[] {
  if (table === 'postgres') return [{ syntax: 'postgres', separator: stated ?? '\t' }];
  const marks = stated ? [stated] : SEPARATORS;
  const separators = header === false ? marks : marks.flatMap((mark) => [mark, `${mark} `]);
  return separators.map((separator) => ({ syntax: 'csv', separator }));
}

export function findHeader(text: TableText, options: TableOptions, wanted: readonly Target[]): Header {
  const [skipped = '', declared] = SEPARATOR_LINE.exec(text.start) ?? [];
  const layouts = layoutsToTry(options, options.separator ?? declared);
  const rows = layouts.flatMap((layout) => firstRows(text, layout, skipped));
  const columns = [...new Set(wanted.flatMap(({ column, iv, salt }) => [column, iv ?? column, salt ?? column]))];
  const row = options.header === false ? numberedRow(rows, columns) : namedRow(rows, columns, options.headerLine);
  const { names, separator } = row;

  const targets = wanted.map(({ column, iv, salt }) => ({
    column,
    place: placeOf(column, names),
    iv: iv === undefined ? undefined : placeOf(iv, names),
    salt: salt === undefined ? undefined : placeOf(salt, names),
  }));
  if (new Set(targets.map(({ place }) => place)).size < targets.length) {
    throw badOptions('`columns` names the same column twice');
  }
  return {
    separator,
    names,
    width: names.length,
    namesLength: options.header === false ? -1 : text.start.slice(row.offset, row.next).replace(/\r?\n?$/, '').length,
    valuesAt: row.next,
    valuesLine: row.nextLine,
    isCsv: Boolean(declared) || row.spaced || row.hasQuotes,
    targets: targets.sort((a, b) => a.place - b.place),
  };
}
