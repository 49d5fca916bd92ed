// The flags that say which values of which kind of table to work on.
import type { TableOptions } from 'cipherloom/migrate/node';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../errors.ts';

export interface TableFlags extends Pick<TableOptions, 'table' | 'separator' | 'header' | 'headerLine' | 'charset'> {
  readonly column?: readonly string[];
  readonly ivColumn?: readonly string[];
  readonly saltColumn?: readonly string[];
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
    .option(
      '--column <name>',
      'work on this column of a table; in JSON, a path such as user.email (repeatable)',
      addColumn,
    )
    .addOption(
      new Option('--table <kind>', "the kind of table; postgres is COPY's text (default: detected)").choices([
        'csv',
        'jsonl',
        'postgres',
      ]),
    )
    .option('--separator <mark>', 'the character between values (default: detected)', parseSeparator)
    .option('--header-line <number>', 'the line that has the column names (default: detected)', parseLine)
    .option('--no-header', 'the table has no column names; give columns by number, counted from 1')
    .option('--charset <name>', 'the code page of a table that is not Unicode, such as windows-1252');

export const withRowFlags = (command: Command): Command =>
  command
    .option('--iv-column <name>', "the column that holds each row's IV (once, or once for each --column)", addColumn)
    .option('--salt-column <name>', "the column that holds each row's salt", addColumn);

/** As the library takes them. */
export function tableOptionsOf(
  flags: TableFlags,
): TableOptions & { ivColumns?: readonly string[]; saltColumns?: readonly string[] } {
  const { column: columns = [], table, separator, header, headerLine, charset, ivColumn, saltColumn } = flags;
  // The library refuses these for JSON Lines. The command only warns, since scripts pass them for any kind of table.
  const layout = table === 'jsonl' ? {} : { separator, headerLine };
  return { columns, table, ...layout, header, charset, ivColumns: ivColumn, saltColumns: saltColumn };
}

/** The same flags again, for a command to print. */
export function tableWords(flags: TableFlags): string[] {
  const { column, ivColumn, saltColumn, table, separator, header, headerLine, charset } = flags;
  const values = {
    '--column': column,
    '--iv-column': ivColumn,
    '--salt-column': saltColumn,
    '--table': table,
    '--separator': separator === '\t' ? 'tab' : separator,
    '--header-line': headerLine,
    '--charset': charset,
  };
  const words = Object.entries(values).flatMap(([flag, value = []]) =>
    [value].flat().flatMap((one) => [flag, String(one)]),
  );
  return header === false ? [...words, '--no-header'] : words;
}

/** Without this, a forgotten `--column` would treat a table as one whole file. */
export function checkTableFlags(flags: TableFlags): void {
  const [flag] = tableWords(flags);
  if (flag && !flags.column) throw new UsageError(`${flag} is for tables, and needs --column`);
}
