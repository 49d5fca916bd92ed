// What callers say about a table, and what they get to know.
import { badOptions } from '../errors.ts';

export interface TableOptions {
  /** By name; by dotted path in JSON Lines; by number from 1 in a table with no header. */
  readonly columns: readonly string[];
  /** `postgres` is the text format of PostgreSQL's COPY. Default: detected. */
  readonly table?: 'csv' | 'jsonl' | 'postgres';
  /** Default: detected. */
  readonly separator?: string;
  /** False for a table that starts with its first row of values. */
  readonly header?: boolean;
  /** Counted from 1. Default: detected. */
  readonly headerLine?: number;
  /** The code page of a table that is not Unicode, such as `windows-1252`. */
  readonly charset?: string;
  /** Takes a line for each failing value, and warnings. None holds a value. Default: `console.warn`. */
  readonly report?: (line: string) => void;
}

export interface RowColumns {
  /** Where each row keeps its IV: one column for all of `columns`, or one for each in the same order. */
  readonly ivColumns?: readonly string[];
  /** The same for a salt. */
  readonly saltColumns?: readonly string[];
}

export interface Tally {
  changed: number;
  empty: number;
  /** Already as they should be. */
  done: number;
  failed: number;
}

export const newTally = (): Tally => ({ changed: 0, empty: 0, done: 0, failed: 0 });

/** A column to change, and the columns that hold its IV and salt. */
export interface Target<Place = string> {
  readonly column: string;
  readonly iv?: Place;
  readonly salt?: Place;
}

const isNames = (names: unknown): boolean =>
  Array.isArray(names) && names.every((name) => typeof name === 'string' && name.trim());

function checkLayout({ table, separator, header, headerLine }: TableOptions): void {
  if (table !== undefined && !['csv', 'jsonl', 'postgres'].includes(table)) {
    throw badOptions('`table` must be csv, jsonl or postgres');
  }
  if (separator !== undefined && !(/^[\0-\x7f]$/.test(separator) && /[^\w"\r\n]/.test(separator))) {
    throw badOptions('`separator` must be one punctuation mark, or a tab');
  }
  if (separator === '\\' && table === 'postgres') throw badOptions('In COPY text, a backslash cannot be the separator');
  if (header === false && headerLine !== undefined) throw badOptions('`header: false` does not go with `headerLine`');
  if (table === 'jsonl' && (header === false || (separator ?? headerLine) !== undefined)) {
    throw badOptions('JSON Lines has no separator and no header');
  }
}

export function targetsOf(options: TableOptions & RowColumns): Target[] {
  const { columns, ivColumns = [], saltColumns = [] } = options;
  if (!isNames(columns) || columns.length === 0) throw badOptions('`columns` must be a list of one or more names');
  checkLayout(options);
  for (const [option, names] of Object.entries({ ivColumns, saltColumns })) {
    if (!isNames(names) || (names.length > 1 && names.length !== columns.length)) {
      throw badOptions(`\`${option}\` must name one column for all of \`columns\`, or one for each`);
    }
    if (names.some((name) => columns.includes(name))) {
      throw badOptions(`\`${option}\` and \`columns\` name the same column`);
    }
  }
  return columns.map((column, at) => ({
    column,
    iv: ivColumns[at] ?? ivColumns[0],
    salt: saltColumns[at] ?? saltColumns[0],
  }));
}
