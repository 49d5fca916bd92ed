// csv-parse splits rows into values. This finds where each of them stood in the text.
import type { Options } from 'csv-parse';
import { CommandError } from '../errors.ts';
import type { Raw } from './table.ts';

/** A separator is one character, and a space after it in a table that is written `a, b, c`. */
export const parserOptions = (separator: string): Options => ({
  delimiter: [...new Set([separator, separator[0]])],
  record_delimiter: ['\r\n', '\n', '\r'],
  encoding: 'latin1',
  relax_column_count: true,
  relax_quotes: true,
});

export const inQuotes = (value: Raw): Raw => `"${value.replaceAll('"', '""')}"`;

/** The value of a cell that `RowWalker` found. */
export function unquote(cell: Raw): Raw {
  if (cell[0] !== '"') return cell;
  const value = cell.slice(1, -1).replaceAll('""', '"');
  return inQuotes(value) === cell ? value : cell;
}

const LINE_END = /\r\n?|\n/g;

const countLineEnds = (text: Raw): number => text.match(LINE_END)?.length ?? 0;

/** Follows the parser through the text, checking each value against it. */
export class RowWalker {
  /** Where the next row starts. */
  at = 0;
  line: number;
  readonly #separator: string;

  constructor(separator: string, line: number) {
    this.#separator = separator;
    this.line = line;
  }

  /** Steps over one row. Value n lies from `edges[2n]` to `edges[2n + 1]`. */
  step(text: Raw, values: readonly Raw[]): number[] {
    const edges: number[] = [];
    for (const value of values) {
      const end = this.at + (text[this.at] === '"' ? this.#quotedLength(text, value) : value.length);
      edges.push(this.at, end);
      this.at = end + (text.startsWith(this.#separator, end) ? this.#separator.length : 1);
    }
    if (text[this.at - 1] === '\r' && text[this.at] === '\n') this.at++;
    this.at = Math.min(this.at, text.length);
    this.line++;
    return edges;
  }

  #quotedLength(text: Raw, value: Raw): number {
    const spelled = inQuotes(value);
    const lineEnds = countLineEnds(value);
    if (text.startsWith(spelled, this.at)) {
      this.line += lineEnds;
      return spelled.length;
    }
    // `"Big" Joe` is harmless. Across lines, a stray quote may have swallowed rows, whose values would be missed.
    if (lineEnds === 0 && text.startsWith(value, this.at)) return value.length;
    throw new CommandError(`Line ${this.line} has a quote that is never closed, or not doubled inside its value`);
  }
}
