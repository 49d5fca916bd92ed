// A table is never parsed and written anew. A reader finds where the values of a column lie, and only those change.
import { badInput } from '../errors.ts';
import type { Tally } from './options.ts';

/** A file's bytes, one to a character, so that whatever is not touched keeps them. */
export type Raw = string;

export interface Cell {
  /** Where its row starts, counted from 1 as an editor does. */
  readonly line: number;
  readonly column: string;
  /** In the batch's text, quotes included. */
  readonly start: number;
  readonly end: number;
  readonly rowLength: number;
  /** Why the value cannot be found in this row. */
  readonly problem?: string;
  /** The cells of the same row that hold the value's IV and salt. */
  readonly iv?: Raw;
  readonly salt?: Raw;
}

/** Whole rows, and their cells in order. */
export interface Batch {
  readonly text: Raw;
  readonly cells: readonly Cell[];
}

export interface Value {
  readonly text: string;
  /** A JSON value other than a string, as it is spelled. */
  readonly isJson?: boolean;
  /** PostgreSQL's spelling of bytes, `\x0a1b`. */
  readonly isBytea?: boolean;
  /** From COPY text, with its escapes resolved. */
  readonly isUnescaped?: boolean;
}

export interface Table {
  readonly batches: AsyncIterable<Batch>;
  read(cell: Raw): Value;
  /** Spells a value to take the place of `cell`. */
  write(value: Value, cell: Raw): Raw;
  /** Each column's name, with its values in the first rows. */
  preview(): Map<string, string[]>;
  /** After the last batch. Throws where the table as a whole cannot have been read rightly. */
  warnings(tally: Tally): string[];
}

/** How many rows a preview looks at. */
export const PREVIEW_ROWS = 50;

export const MAX_ROW_MIB = 16;
export const MAX_ROW_LENGTH: number = MAX_ROW_MIB << 20;

export function checkRowLength(length: number, line: number): void {
  if (length <= MAX_ROW_LENGTH) return;
  throw badInput(
    `The row on line ${line} is over the limit of ${MAX_ROW_MIB} MiB`,
    'If it should be shorter, look for a quote that is never closed.',
  );
}

export const fold = (name: string): string => name.trim().normalize().toLowerCase();

/** The places of a column among names. Its exact spelling counts first, then any case and spaces around it. */
export function placesOf(column: string, names: readonly string[]): number[] {
  const [exact, loose]: number[][] = [[], []];
  const trimmed = column.trim();
  for (const [place, name] of names.entries()) if (name.trim() === trimmed) exact.push(place);
  if (exact.length > 0) return exact;
  const folded = fold(column);
  for (const [place, name] of names.entries()) if (fold(name) === folded) loose.push(place);
  return loose;
}

/** The rows of one kind that a warning is about. */
export class OddRows {
  count = 0;
  first = 0;

  add(line: number): void {
    this.count++;
    this.first ||= line;
  }

  with(others: readonly OddRows[]): Pick<OddRows, 'count' | 'first'> {
    const all = [this, ...others].filter(({ count }) => count > 0);
    return { count: all.reduce((sum, { count }) => sum + count, 0), first: Math.min(...all.map(({ first }) => first)) };
  }
}
