// Tells CSV from PostgreSQL's COPY text. Read as CSV, a stray quote in COPY text swallows rows, and escapes become data.
import { badInput } from '../../errors.ts';
import { looksLikeToken } from '../../values/spellings.ts';
import { unmasked } from '../code-page.ts';
import type { Raw } from '../table.ts';
import type { TableText } from '../text.ts';
import { END_OF_DATA, isAsCopyWrites, NULL } from './copy-text.ts';
import type { Header } from './header.ts';
import { cellAt, cellsOf, type Layout, type Row, scanRow, soundRows, unquote } from './scan.ts';

export interface Dialect extends Layout {
  /** The first rows do not show that quotes have a meaning. */
  readonly doubtsQuotes?: boolean;
  /** The first rows do not show that backslashes have none. */
  readonly doubtsBackslashes?: boolean;
  /** The same two doubts where the separator speaks for CSV, so that they count only where much is at stake. */
  readonly mayHideRows?: boolean;
  readonly mayHaveEscapes?: boolean;
  /**
   * COPY text that was only detected, and whose columns have no null. It may have been encrypted as CSV, as earlier
   * releases did, and then its tokens hold nulls and backslashes as they were spelled.
   */
  readonly doubtsTokens?: boolean;
}

export const DIALECT_ADVICE =
  "If it is from PostgreSQL's COPY, or a quote in it is just a character, add `table: 'postgres'`. If it is CSV, add `table: 'csv'`.";

export const readsTwoWays = (line: number): Error =>
  badInput(`Line ${line} reads differently as CSV and as PostgreSQL's COPY text`, DIALECT_ADVICE);

const isValueRow = (text: Raw, { edges, end }: Row): boolean =>
  end > edges[0] && text.slice(edges[0], end) !== END_OF_DATA;

/** Whether each line of a CSV row would be a whole row if its quotes were just characters. */
export function fitsWithoutQuotes(row: Raw, separator: string, width: number): boolean {
  return (['plain', 'postgres'] as const).some((syntax) => {
    for (const line of soundRows(row, 0, { syntax, separator }, true)) {
      if (line.count !== width && isValueRow(row, line)) return false;
    }
    return true;
  });
}

/** Whether each separator in a row's quotes has a space after it, as in an address, and as between values none has. */
export function quotesOnlyProse(cells: readonly Raw[], separator: string): boolean {
  const pieces = cells.flatMap((cell) => cell.split(separator).slice(1));
  return pieces.length > 0 && pieces.every((piece) => piece[0] === ' ');
}

const mayBeCiphertext = (cell: Raw): boolean => /^(\{|[^\s"]+$)/.test(cell.trim());

/** As text, or as the hex of a `bytea`. */
export const mayBeToken = (cell: Raw): boolean => looksLikeToken(unquote(cell)) || /^\\+x65/.test(cell);

/** Whether a token follows a separator that is escaped, or half a character, and so lies inside another value. */
export const hasBuriedToken = (cells: readonly Raw[], separator: string): boolean =>
  cells.some((cell) => cell[0] !== '"' && unmasked(cell).split(separator[0]).slice(1).some(looksLikeToken));

/** Whether a CSV row would have more ciphertexts in a column if its quotes were just characters. */
export function hidesCiphertext(row: Raw, separator: string, place: number, taken: Raw, onlyTokens = false): boolean {
  const counts = onlyTokens ? mayBeToken : mayBeCiphertext;
  return (['plain', 'postgres'] as const).some((syntax) => {
    const cells = [...soundRows(row, 0, { syntax, separator }, true)].map((line) => cellAt(row, line, place));
    return cells.filter(counts).length > Number(cells.includes(taken) && counts(taken));
  });
}

/** Whether a row with too many values has the right number when a backslash escapes a separator. */
export const fitsWithEscapes = (row: Raw, separator: string, width: number): boolean =>
  row.includes(`\\${separator}`) && scanRow(row, 0, { syntax: 'postgres', separator }, 0, true)?.count === width;

const isQuoted = (cell = ''): boolean => unquote(cell) !== cell;

/** Whether a cell is in quotes that a CSV writer would have had no reason to put there. */
export const hasNeedlessQuotes = (cell: Raw): boolean => isQuoted(cell) && /^[^,;|"\t\r\n]+$/.test(unquote(cell));

/** Whether half a character, in a code page that was not named, may have been read as a backslash. */
export const hasFalseEscape = (text: TableText, row: Raw): boolean =>
  /[\x81-\xfe]\\/.test(row) && text.isUnknownCodePage(row);

/** Unless the run `takesAnyValue`, a ciphertext that opens shows that its quotes were CSV's. */
export function detectDialect(text: TableText, header: Header, takesAnyValue = false): Dialect {
  const { start, isWhole } = text;
  const { width, valuesAt, targets } = header;
  const csv = { syntax: 'csv', separator: header.separator } as const;
  if (header.isCsv) return csv;
  const postgres = { syntax: 'postgres', separator: width === 1 ? '\t' : header.separator } as const;
  const contentOf = (row: Row): Raw => start.slice(row.edges[0], row.end);
  const rowsAs = (layout: Layout): Row[] =>
    [...soundRows(start, valuesAt, layout, isWhole)].filter((row) => isValueRow(start, row));

  const isUsualForCopy = /[\t|]/.test(postgres.separator);
  const copyRows = rowsAs(postgres).map((row) => ({ row, cells: cellsOf(start, row) }));
  const hasNull = copyRows.some(({ cells }) => cells.includes(NULL));
  const isCopyLike = copyRows.every(
    ({ row, cells }) =>
      (cells.length === width && cells.every((cell) => isAsCopyWrites(cell, postgres.separator))) ||
      hasFalseEscape(text, contentOf(row)),
  );
  const quotesAll = ({ cells }: { cells: Raw[] }): boolean =>
    cells.length === width && cells.every((cell) => isQuoted(cell));
  if (width > 1 && copyRows.length > 0 && copyRows.every(quotesAll)) return csv;
  if (isCopyLike && hasNull && isUsualForCopy) {
    const rowWith = (test: (cell: Raw) => boolean) =>
      copyRows.find(({ cells }) => targets.some(({ place }) => test(cells[place])));
    const quoted = rowWith(isQuoted);
    if (!quoted) return { ...postgres, doubtsTokens: !rowWith((cell) => cell === NULL) };
    if (takesAnyValue) throw readsTwoWays(start.slice(0, quoted.row.end).split(/\r\n?|\n/).length);
  }
  const needsQuotes = rowsAs(csv).some(
    (row) => row.spans && row.count === width && !fitsWithoutQuotes(contentOf(row), csv.separator, width),
  );
  if (!isUsualForCopy && !hasNull) return { ...csv, mayHideRows: !needsQuotes, mayHaveEscapes: isCopyLike };
  // In a table of one column, swallowed rows are still encrypted.
  return { ...csv, doubtsQuotes: width > 1 && !needsQuotes, doubtsBackslashes: isCopyLike && !needsQuotes };
}
