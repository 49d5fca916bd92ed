// Tables whose values stand between separators: CSV and its relatives, and PostgreSQL's COPY text.
import { badInput } from '../../errors.ts';
import { meansNothing } from '../../values/spellings.ts';
import { counted } from '../../words.ts';
import { CHARSET_ADVICE } from '../code-page.ts';
import type { TableOptions, Tally, Target } from '../options.ts';
import {
  type Batch,
  type Cell,
  checkRowLength,
  OddRows,
  PREVIEW_ROWS,
  type Raw,
  type Table,
  type Value,
} from '../table.ts';
import type { TableText } from '../text.ts';
import { END_OF_DATA, escapeCell, looksEscaped, NULL, unescapeCell } from './copy-text.ts';
import {
  DIALECT_ADVICE,
  type Dialect,
  detectDialect,
  fitsWithEscapes,
  fitsWithoutQuotes,
  hasBuriedToken,
  hasFalseEscape,
  hasNeedlessQuotes,
  hidesCiphertext,
  mayBeToken,
  quotesOnlyProse,
  readsTwoWays,
} from './dialect.ts';
import { findHeader, type Header } from './header.ts';
import { cellAt, cellsOf, inQuotes, isBlankRow, type Row, scanRow, soundRows, unquote } from './scan.ts';
import { StraySeparators } from './stray-separators.ts';

export interface DelimitedOptions extends TableOptions {
  /** Where any value is accepted, nothing else would show that the wrong one was taken, or that it was misread. */
  readonly takesAnyValue?: boolean;
  /** A token shows where the column is, and a value that is none cannot have been missed. */
  readonly takesOnlyTokens?: boolean;
}

const TOO_WIDE =
  'The row has more values than the header has names: quote a value with a separator in it, or add a name';

const HALF_A_CHARACTER = `The row is not UTF-8, and half a character may have been misread: ${CHARSET_ADVICE}`;

const BURIED_TOKEN =
  "The value is empty, but another has a token inside: the table may have been encrypted with the row split there. Add `table: 'csv'`, and leave `charset` out";

const anotherHeader = (line: number): Error =>
  badInput(`Line ${line} is a second header, with the columns in another order`, 'Split the table there.');

export class DelimitedTable implements Table {
  readonly batches: AsyncIterable<Batch>;
  readonly #text: TableText;
  readonly #options: DelimitedOptions;
  readonly #header: Header;
  readonly #dialect: Dialect;
  readonly #wide = new OddRows();
  readonly #short = new OddRows();
  readonly #strays: StraySeparators;
  /** Values that were read as CSV, and would be others in COPY text. */
  readonly #readAsCsv = new OddRows();
  #line: number;
  /** How many values were written that COPY text would spell in another way. */
  #spelledAsCsv = 0;
  /** How many values were written as they are, since their backslashes may be those of the table. */
  #leftEscaped = 0;

  constructor(text: TableText, options: DelimitedOptions, targets: readonly Target[]) {
    this.#text = text;
    this.#options = options;
    this.#header = findHeader(text, options, targets);
    const { separator, valuesLine } = this.#header;
    this.#dialect = options.table
      ? { syntax: options.table === 'postgres' ? 'postgres' : 'csv', separator }
      : detectDialect(text, this.#header, options.takesAnyValue);
    this.#strays = new StraySeparators(text, this.#header, this.#dialect);
    this.#line = valuesLine;
    this.batches = this.#readBatches();
  }

  read(cell: Raw): Value {
    const { syntax, doubtsBackslashes } = this.#dialect;
    if (cell === NULL && (syntax === 'postgres' || doubtsBackslashes)) return { text: '' };
    if (syntax === 'csv') return { text: this.#text.decode(unquote(cell)) };
    const text = this.#text.decode(unescapeCell(cell));
    return { text, isUnescaped: true, isBytea: text.length % 2 === 0 && /^\\x[\da-f]*$/.test(text) };
  }

  write(value: Value, cell: Raw): Raw {
    const { syntax, separator, doubtsQuotes, doubtsBackslashes, doubtsTokens } = this.#dialect;
    const raw = this.#text.encode(value.text);
    if (doubtsTokens && !value.isUnescaped && !/[\r\n]/.test(raw) && !raw.includes(separator)) {
      if (raw.includes('\\')) this.#leftEscaped++;
      return raw;
    }
    if (syntax === 'postgres') return escapeCell(raw, separator);
    if (unquote(cell) !== cell) return inQuotes(raw);
    // A table of one column has no known separator, and whoever reads it next may assume any.
    const splits = /[\r\n]/.test(raw) || raw.includes(separator[0]) || (this.#header.width === 1 && raw.includes(','));
    // Inside a value, a bare quote reads the same with and without CSV's rules.
    const needsQuotes = splits || (doubtsQuotes ? raw[0] === '"' : raw.includes('"'));
    if (doubtsBackslashes && (needsQuotes ? separator === '\t' || (!splits && raw[0] === '"') : raw.includes('\\')))
      this.#spelledAsCsv++;
    return needsQuotes ? inQuotes(raw) : raw;
  }

  preview(): Map<string, string[]> {
    const { start, isWhole, decodeLoosely } = this.#text;
    const { names, valuesAt } = this.#header;
    const spelledOut = this.#dialect.syntax === 'postgres' ? unescapeCell : unquote;
    const rows: Row[] = [];
    for (const row of soundRows(start, valuesAt, this.#dialect, isWhole)) if (rows.push(row) === PREVIEW_ROWS) break;
    const valuesIn = (place: number) => rows.map((row) => decodeLoosely(spelledOut(cellAt(start, row, place))));
    return new Map(names.map((name, place) => [name.trim(), valuesIn(place)]));
  }

  warnings(tally: Tally): string[] {
    const [short, readAsCsv] = [this.#short, this.#readAsCsv];
    const wide = this.#wide.with(this.#strays.doubtful);
    if (short.count > 0 && Object.values(tally).every((count) => count === 0)) {
      throw badInput('Every row ends before the column', 'Do the rows have another separator than the header?');
    }
    return [
      !this.#options.table &&
        this.#dialect.syntax === 'postgres' &&
        "The table has \\N, so it was read as PostgreSQL's COPY text. If it is CSV, add `table: 'csv'`.",
      short.count > 0 &&
        `Warning: the column is missing from ${counted(short.count, 'row')}, first on line ${short.first}.`,
      wide.count > 0 &&
        `Warning: more values than names in ${counted(wide.count, 'row')}, first on line ${wide.first}.`,
      wide.count > 0 && 'If a separator there lacks quotes, the wrong value was taken for the column.',
      readAsCsv.count > 0 &&
        `Warning: read ${counted(readAsCsv.count, 'value')} as CSV that COPY text would mean or spell differently, first on line ${readAsCsv.first}. If the table is from PostgreSQL's COPY, run this again with \`table: 'postgres'\`.`,
      this.#spelledAsCsv > 0 &&
        `Warning: wrote ${counted(this.#spelledAsCsv, 'value')} as CSV that PostgreSQL's COPY would misread. For COPY, add \`table: 'postgres'\`.`,
      this.#leftEscaped > 0 &&
        `Warning: wrote the backslashes of ${counted(this.#leftEscaped, 'value')} unchanged, as the table may have been encrypted as CSV. If the tokens hold the values without COPY's escapes, as an application's do, add \`table: 'postgres'\`.`,
    ].filter((line) => line !== false);
  }

  async *#readBatches(): AsyncIterable<Batch> {
    const { start, rest } = this.#text;
    yield { text: start.slice(0, this.#header.valuesAt), cells: [] };
    let pending = start.slice(this.#header.valuesAt);
    // A long row is scanned again only when it has doubled, which keeps the work linear.
    let nextScanAt = 0;
    for await (const piece of rest) {
      if (pending.length >= nextScanAt) {
        const batch = this.#takeRows(pending, false);
        pending = pending.slice(batch.text.length);
        checkRowLength(pending.length, this.#line);
        nextScanAt = 2 * pending.length;
        yield batch;
      }
      pending += piece;
    }
    yield this.#takeRows(pending, true);
  }

  #takeRows(text: Raw, isLast: boolean): Batch {
    const cells: Cell[] = [];
    let at = 0;
    while (at < text.length) {
      const row = scanRow(text, at, this.#dialect, this.#header.width, isLast);
      if (!row) break;
      if (row.fault) {
        checkRowLength(row.fault === 'never closed' ? text.length - at : 0, this.#line);
        const hints = this.#dialect.doubtsQuotes || this.#dialect.doubtsBackslashes ? [DIALECT_ADVICE] : [];
        throw badInput(`Line ${this.#line} has a quote that is ${row.fault}`, ...hints);
      }
      checkRowLength(row.next - at, this.#line);
      this.#addCells(text, row, cells);
      this.#line += row.lines;
      at = row.next;
    }
    return { text: text.slice(0, at), cells };
  }

  #addCells(text: Raw, row: Row, cells: Cell[]): void {
    const { width, targets } = this.#header;
    const { syntax, doubtsBackslashes, mayHaveEscapes } = this.#dialect;
    const { edges, count, end, next } = row;
    const [line, rowLength, content] = [this.#line, next - edges[0], text.slice(edges[0], end)];
    if (syntax === 'postgres' && (content === END_OF_DATA || (content === '' && width > 1))) return;
    if (this.#splitsTwoWays(text, row, content)) throw readsTwoWays(line);
    if (this.#isAnotherHeader(text, row)) throw anotherHeader(line);
    const problem = this.#problemOf(text, row, content);
    for (const { column, place, iv, salt } of targets) {
      if (place >= count && !problem) break;
      const [start = end, cellEnd = end] = [edges[2 * place], edges[2 * place + 1]];
      if (doubtsBackslashes || mayHaveEscapes) this.#checkAgainstCopy(text.slice(start, cellEnd));
      cells.push({
        line,
        column,
        start,
        end: cellEnd,
        rowLength,
        problem,
        iv: iv === undefined ? undefined : cellAt(text, row, iv),
        salt: salt === undefined ? undefined : cellAt(text, row, salt),
      });
    }
  }

  /** Exports that were joined may order their columns differently, which would leave the later values as they are. */
  #isAnotherHeader(text: Raw, row: Row): boolean {
    const { width, names, targets, namesLength } = this.#header;
    if (row.count !== width || row.end - row.edges[0] !== namesLength) return false;
    const found = cellsOf(text, row).map((cell) => this.#text.decodeLoosely(unquote(cell)));
    return targets.some(({ place }) => found[place] !== names[place]) && names.every((name) => found.includes(name));
  }

  /** Whether COPY text would have the column's values in other places. */
  #splitsTwoWays(text: Raw, row: Row, content: Raw): boolean {
    const { width, targets } = this.#header;
    const { separator, doubtsQuotes, doubtsBackslashes, mayHideRows, mayHaveEscapes } = this.#dialect;
    const hasEscapes = row.count > width && (doubtsQuotes || doubtsBackslashes || mayHaveEscapes);
    if (hasEscapes && fitsWithEscapes(content, separator, width) && !hasFalseEscape(this.#text, content)) return true;
    if (!row.spans) return false;
    // Lines inside one of the column's own values leave nothing of it readable.
    const isInOneValue = () =>
      row.count === width &&
      targets.some(({ place }) => cellAt(text, row, place).split(/\r\n?|\n/).length === row.lines);
    const isInDoubt =
      doubtsQuotes || (mayHideRows && !isInOneValue() && !quotesOnlyProse(cellsOf(text, row), separator));
    if (!isInDoubt || !fitsWithoutQuotes(content, separator, width)) return false;
    if (this.#options.takesAnyValue) return true;
    const { takesOnlyTokens } = this.#options;
    return targets.some(({ place }) =>
      hidesCiphertext(content, separator, place, cellAt(text, row, place), takesOnlyTokens),
    );
  }

  /** For a value in a table that may be COPY text. Refuses where that is as likely as CSV, and notes it elsewhere. */
  #checkAgainstCopy(cell: Raw): void {
    const { doubtsBackslashes: isLikely } = this.#dialect;
    const separator = this.#header.width === 1 ? '\t' : this.#dialect.separator;
    const hasEscapes = cell !== NULL && looksEscaped(cell, separator);
    if (hasEscapes && isLikely) throw readsTwoWays(this.#line);
    // A ciphertext that opens has shown that it was read rightly.
    if (!this.#options.takesAnyValue) return;
    if (isLikely && hasNeedlessQuotes(cell)) throw readsTwoWays(this.#line);
    if (hasEscapes || (isLikely && cell[0] === '"')) this.#readAsCsv.add(this.#line);
  }

  /** Read as CSV and byte by byte, as earlier releases did, the row may have had its column in another place. */
  #missesToken(text: Raw, row: Row): boolean {
    const { takesOnlyTokens, table } = this.#options;
    if (!takesOnlyTokens || table === 'postgres') return false;
    const isEmpty = this.#header.targets.some(({ place }) => meansNothing(unquote(cellAt(text, row, place))));
    return isEmpty && hasBuriedToken(cellsOf(text, row), this.#dialect.separator);
  }

  /** Why a row's values cannot be found. One that is only uneven is noted for a warning. */
  #problemOf(text: Raw, row: Row, content: Raw): string | undefined {
    const { width, targets } = this.#header;
    const { syntax, separator } = this.#dialect;
    if (syntax === 'postgres' && hasFalseEscape(this.#text, content)) return HALF_A_CHARACTER;
    if (this.#missesToken(text, row)) return BURIED_TOKEN;
    if (row.count === width) {
      this.#strays.addEvenRow();
      return undefined;
    }
    const couldBeSecondByte = separator[0] >= '@' && /[\x81-\xfe][@[-`{-~]/.test(content);
    const hasItsTokens =
      this.#options.takesOnlyTokens && targets.every(({ place }) => mayBeToken(cellAt(text, row, place)));
    if (couldBeSecondByte && !hasItsTokens && this.#text.isUnknownCodePage(content)) return HALF_A_CHARACTER;
    if (syntax === 'postgres')
      return `The row has ${counted(row.count, 'value')}, and the table has ${counted(width, 'column')}`;
    if (row.overflows && width === 1) return 'The value has a separator in it, but no quotes around it';
    if (row.overflows && this.#options.takesAnyValue) return TOO_WIDE;
    if (row.overflows) this.#wide.add(this.#line);
    else if (row.count > width) {
      if (this.#options.takesAnyValue && this.#strays.isShifted(text, row)) return TOO_WIDE;
      this.#strays.addPaddedRow(text, row, this.#line);
    }
    if (row.count <= targets[targets.length - 1].place && !isBlankRow(text, row)) this.#short.add(this.#line);
    return undefined;
  }
}
