// Finds what kind of table a stream holds.
import type { ByteSource } from '@cipherloom/formats';
import { badInput } from '../errors.ts';
import { loadCodePage } from './code-page.ts';
import { type DelimitedOptions, DelimitedTable } from './delimited/delimited.ts';
import { JsonLinesTable } from './json/json-lines.ts';
import { type RowColumns, targetsOf } from './options.ts';
import type { Table } from './table.ts';
import { openText, type TableText } from './text.ts';

export interface OpenOptions extends DelimitedOptions, RowColumns {
  /** The output is thrown away if the run fails, so rows may go out before each column has been seen. */
  readonly canRetract?: boolean;
}

function isJsonLines({ start }: TableText, { table, separator, header, headerLine }: OpenOptions): boolean {
  if (table) return table === 'jsonl';
  if (header === false || (separator ?? headerLine) !== undefined) return false;
  if (/^\s*(\[\s*\{|\{\s*[\r\n])/.test(start)) {
    throw badInput('The input is one JSON document, and JSON Lines has one object on each line');
  }
  // A comment or a fence may come first. It is then named as a line that is not JSON.
  return /^(?:(?:#|\/\/|```).{0,200}\r?\n)?\s*\{\s*["}]/.test(start);
}

export async function openTable(input: ByteSource, options: OpenOptions): Promise<{ text: TableText; table: Table }> {
  const targets = targetsOf(options);
  const text = await openText(input, await loadCodePage(options.charset));
  try {
    if (!text.start.trim()) throw badInput('The table is empty');
    const table = isJsonLines(text, options)
      ? new JsonLinesTable(text, targets, options.canRetract, options.takesOnlyTokens)
      : new DelimitedTable(text, options, targets);
    return { text, table };
  } catch (error) {
    await text.close();
    throw error;
  }
}
