// The flags that say which values of which kind of table to work on.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../errors.ts';

export interface TableFlags {
  readonly column?: readonly string[];
  readonly table?: 'csv' | 'jsonl';
  readonly separator?: string;
  readonly headerLine?: number;
  readonly charset?: string;
}

function addColumn(name: string, earlier: readonly string[] = []): string[] {
  if (!name.trim()) throw new InvalidArgumentError('The name is empty.');
  return [...earlier, name];
}

function parseSeparator(text: string): string {
  if (/^(tab|\\t)$/i.test(text)) return '\t';
  if (text.length === 1 && text < '\x80' && /[^\w"\r\n]/.test(text)) return text;
  throw new InvalidArgumentError('Give one punctuation mark, or "tab".');
}

function parseLine(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a line number, counted from 1.');
}

export const withTableFlags = (command: Command): Command =>
  command
    .option('--column <name>', 'work on this column of a CSV or JSON Lines table (repeatable)', addColumn)
    .addOption(new Option('--table <kind>', 'the kind of table (default: detected)').choices(['csv', 'jsonl']))
    .option('--separator <mark>', 'what stands between CSV values (default: detected)', parseSeparator)
    .option('--header-line <number>', 'the line of the CSV header (default: detected)', parseLine)
    .option('--charset <name>', 'the code page of a table that is not Unicode, such as windows-1252');

/** Without this, a forgotten `--column` would treat a table as one whole file. */
export function checkTableFlags({ column, table, separator, headerLine, charset }: TableFlags): void {
  if (column || (table ?? separator ?? headerLine ?? charset) === undefined) return;
  throw new UsageError('--table, --separator, --header-line and --charset need --column');
}
