// Finds where the cells of a row lie. A CSV library gives values but not their places, and holds every cell of a row.
import type { Raw } from '../table.ts';

/** CSV has quotes, PostgreSQL's COPY text has backslashes, and plain text has neither. */
export type Syntax = 'csv' | 'postgres' | 'plain';

export interface Layout {
  readonly syntax: Syntax;
  /** One character, and a space after it in a table that is written `a, b, c`. */
  readonly separator: string;
}

export interface Row {
  /** Cell n lies from `edges[2n]` to `edges[2n + 1]`. Cells past the limit are only counted. */
  readonly edges: number[];
  count: number;
  /** Whether a cell past the limit is not blank. */
  overflows: boolean;
  /** Whether quotes hide a separator or a line end. */
  spans: boolean;
  /** How many lines it takes. */
  lines: number;
  /** Where its line end starts, and where the next row does. */
  end: number;
  next: number;
  /** How its quotes are wrong, completing "has a quote that is". Nothing else is known of such a row. */
  fault?: string;
}

const [QUOTE, BACKSLASH, LF, CR] = [34, 92, 10, 13];

const LINE_END = /\r\n?|\n/g;

const countLineEnds = (text: Raw): number => text.match(LINE_END)?.length ?? 0;

/** Steps over the quoted part of a cell, and returns where that ends: past the text if it never does. */
function skipQuoted(text: Raw, start: number, mark: string, row: Row): number {
  const first = text.indexOf('"', start + 1);
  let close = first;
  while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
  if (close < 0) {
    row.fault = 'never closed';
    return text.length;
  }
  const inside = text.slice(start + 1, close);
  const lineEnds = inside.includes('\n') || inside.includes('\r') ? countLineEnds(inside) : 0;
  row.lines += lineEnds;
  row.spans ||= lineEnds > 0 || inside.includes(mark);
  // `"Big" Joe` is harmless. Across lines, a stray quote may have swallowed rows, whose values would be missed.
  const after = text[close + 1];
  if (after !== undefined && after !== mark && after !== '\n' && after !== '\r' && (lineEnds > 0 || close !== first)) {
    row.fault = 'never closed, or not doubled inside its value';
  }
  return close + 1;
}

/** The row that starts at `from`. Undefined if it may go on in text that is still to come. */
export function scanRow(text: Raw, from: number, layout: Layout, limit: number, isLast: boolean): Row | undefined {
  const { syntax, separator } = layout;
  const mark = separator.charCodeAt(0);
  const escaper = syntax === 'postgres' ? BACKSLASH : -1;
  const row: Row = { edges: [], count: 0, overflows: false, spans: false, lines: 1, end: 0, next: 0 };
  let at = from;
  for (;;) {
    const start = at;
    if (syntax === 'csv' && text.charCodeAt(at) === QUOTE) at = skipQuoted(text, at, separator[0], row);
    if (row.fault) return at < text.length || isLast ? row : undefined;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === mark || code === LF || code === CR) break;
      if (code === escaper && at + 1 < text.length && text.charCodeAt(++at) === LF) row.lines++;
    }
    if (row.count++ < limit) row.edges.push(start, at);
    else if (at > start && !row.overflows) row.overflows = unquote(text.slice(start, at)).trim() !== '';
    if (text.charCodeAt(at) !== mark) break;
    at += separator.length > 1 && text[at + 1] === ' ' ? 2 : 1;
  }
  if (!isLast && at + Number(text.charCodeAt(at) === CR) >= text.length) return undefined;
  row.end = at;
  row.next = Math.min(text.length, at + (text.startsWith('\r\n', at) ? 2 : 1));
  return row;
}

/** The rows from `from` on, as far as they are whole and sound. */
export function* soundRows(text: Raw, from: number, layout: Layout, isLast: boolean): Generator<Row> {
  for (let at = from; at < text.length; ) {
    const row = scanRow(text, at, layout, Infinity, isLast);
    if (!row || row.fault) return;
    yield row;
    at = row.next;
  }
}

export const cellAt = (text: Raw, { edges }: Row, place: number): Raw =>
  2 * place < edges.length ? text.slice(edges[2 * place], edges[2 * place + 1]) : '';

export const cellsOf = (text: Raw, row: Row): Raw[] =>
  Array.from({ length: row.edges.length / 2 }, (_, place) => cellAt(text, row, place));

export const inQuotes = (value: Raw): Raw => `"${value.replaceAll('"', '""')}"`;

/** The value of a CSV cell. */
export function unquote(cell: Raw): Raw {
  if (cell[0] !== '"') return cell;
  const value = cell.slice(1, -1).replaceAll('""', '"');
  return inQuotes(value) === cell ? value : cell;
}

export const isBlank = (cell: Raw): boolean => unquote(cell).trim() === '';

export const isBlankRow = (text: Raw, row: Row): boolean =>
  row.edges.every((_, place) => isBlank(cellAt(text, row, place)));
