// CSV and its relatives with other separators.
import { once } from 'node:events';
import { CsvError, Parser } from 'csv-parse';
import { CommandError } from '../errors.ts';
import { type CsvHeader, type CsvOptions, findHeader } from './csv-header.ts';
import { inQuotes, parserOptions, RowWalker, unquote } from './csv-syntax.ts';
import { type Batch, type Cell, checkRowLength, type Raw, type Table } from './table.ts';
import type { TableText } from './text.ts';

/** Told of a row that has values to the right of the header's last name, or that ends before a column. */
export type OnOddRow = (kind: 'wide' | 'short', line: number) => void;

const TOO_WIDE =
  'The row has more values than the header has names: quote a value with a separator in it, or add a name';

async function* batchesOf(
  text: TableText,
  header: CsvHeader,
  options: CsvOptions,
  onOddRow: OnOddRow,
): AsyncIterable<Batch> {
  const width = header.names.length;
  const lastPlace = Math.max(...header.targets.map(({ place }) => place));
  const walker = new RowWalker(header.separator, header.line);
  const parsed: Raw[][] = [];
  const parser = new Parser(parserOptions(header.separator)).on('data', (values) => parsed.push(values));
  const ended = once(parser, 'end').catch((error: unknown) => error);
  let pending = '';

  function takeBatch(): Batch {
    const cells: Cell[] = [];
    for (const values of parsed.splice(0)) {
      const { line } = walker;
      const edges = walker.step(pending, values);
      const rowLength = walker.at - edges[0];
      checkRowLength(rowLength, line);
      if (line === header.line) continue;
      const isWide = values.length > width && values.slice(width).some((value) => value.trim());
      const isRefused = isWide && (width === 1 || options.refuseWideRows);
      const problem = !isRefused
        ? undefined
        : width > 1
          ? TOO_WIDE
          : 'The value has a separator in it, but no quotes around it';
      if (isWide && !isRefused) onOddRow('wide', line);
      if (values.length <= lastPlace && values.some((value) => value.trim())) onOddRow('short', line);
      for (const { column, place } of header.targets) {
        if (place >= values.length) break;
        cells.push({ line, column, start: edges[2 * place], end: edges[2 * place + 1], rowLength, problem });
      }
    }
    const batch = { text: pending.slice(0, walker.at), cells };
    pending = pending.slice(walker.at);
    walker.at = 0;
    checkRowLength(pending.length, walker.line);
    return batch;
  }

  async function feed(piece: Raw): Promise<Batch> {
    pending += piece;
    await new Promise((resolve) => parser.write(piece, 'latin1', resolve));
    return takeBatch();
  }

  yield { text: text.start.slice(0, header.offset), cells: [] };
  yield await feed(text.start.slice(header.offset));
  for await (const piece of text.rest) yield await feed(piece);
  parser.end();
  const outcome = await ended;
  yield takeBatch();
  // With these options the parser has only this to complain of. Its own message may quote the value.
  if (outcome instanceof CsvError) throw new CommandError(`Line ${walker.line} has a quote that is never closed`);
  if (outcome instanceof Error) throw outcome;
}

export function csvTable(text: TableText, options: CsvOptions, onOddRow: OnOddRow): Table {
  const header = findHeader(text, options);
  // A table of one column has no known separator, and whoever reads it next may assume any.
  const special = header.names.length > 1 ? /["\r\n]/ : /["\r\n,]/;
  return {
    batches: batchesOf(text, header, options, onOddRow),
    read: (cell) => ({ text: text.decode(unquote(cell)) }),
    write(value, cell) {
      const raw = text.encode(value.text);
      const wasQuoted = unquote(cell) !== cell;
      return wasQuoted || special.test(raw) || raw.includes(header.separator[0]) ? inQuotes(raw) : raw;
    },
  };
}
