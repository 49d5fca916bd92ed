// A table is never parsed and written anew. A reader finds where the values of a column lie, and only those change.
import { CommandError } from '../errors.ts';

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
}

export interface Table {
  readonly batches: AsyncIterable<Batch>;
  read(cell: Raw): Value;
  /** Spells a value to take the place of `cell`. */
  write(value: Value, cell: Raw): Raw;
}

/** A fault in one value, after which the other rows can still be read. Its message never holds the value. */
export class ValueError extends Error {}

export const MAX_ROW_MIB = 16;
export const MAX_ROW_LENGTH: number = MAX_ROW_MIB << 20;

export function checkRowLength(length: number, line: number): void {
  if (length <= MAX_ROW_LENGTH) return;
  throw new CommandError(
    `The row on line ${line} is over the limit of ${MAX_ROW_MIB} MiB`,
    'If it should be shorter, look for a quote that is never closed.',
  );
}

const fold = (name: string): string => name.trim().normalize().toLowerCase();

/** The places of a column among names. Its exact spelling counts first, then any case and spaces around it. */
export function placesOf(column: string, names: readonly string[]): number[] {
  const where = (matches: (name: string) => boolean) => names.flatMap((name, place) => (matches(name) ? place : []));
  const exact = where((name) => name.trim() === column.trim());
  return exact.length > 0 ? exact : where((name) => fold(name) === fold(column));
}

export const quoted = (names: readonly string[]): string => names.map((name) => JSON.stringify(name)).join(', ');

/** The `cty` of a token that holds a JSON value other than a string. */
export const JSON_TYPE = 'json';

export const looksLikeToken = (text: string): boolean => /^\s*e[wy][\w-]{8,}\./.test(text);

/** Where a ciphertext should be: blank, or how a database export spells a missing value. */
export const meansNothing = (text: string): boolean => /^\s*(?:NULL|null|\\N)?\s*$/.test(text);
