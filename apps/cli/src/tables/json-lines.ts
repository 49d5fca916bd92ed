// JSON Lines. A row is scanned, never rebuilt, so large numbers, key order and spacing stay as they are.
import { createScanner } from 'jsonc-parser';
import { CommandError } from '../errors.ts';
import {
  type Batch,
  type Cell,
  checkRowLength,
  MAX_ROW_LENGTH,
  placesOf,
  quoted,
  type Raw,
  type Table,
  ValueError,
} from './table.ts';
import type { TableText } from './text.ts';

interface Member {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const LONE_SURROGATE = /\p{Cs}/u;

/** Drops the parser's error, which quotes its input. */
function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The top-level members of a valid JSON object. */
function membersOf(row: Raw, text: TableText): Member[] {
  const members: Member[] = [];
  const scanner = createScanner(row, true);
  const next = (): string => {
    scanner.scan();
    return row[scanner.getTokenOffset()];
  };
  // Each turn starts on the opening brace or a comma.
  for (let mark = next(); mark !== '}' && next() === '"'; mark = next()) {
    const spelled = text.decodeLoosely(row.slice(scanner.getTokenOffset(), scanner.getPosition()));
    const name = spelled.includes('\\') ? JSON.parse(spelled) : spelled.slice(1, -1);
    next();
    let token = next();
    const start = scanner.getTokenOffset();
    for (let depth = 0; ; token = next()) {
      if (token === '{' || token === '[') depth++;
      if (token === '}' || token === ']') depth--;
      if (depth === 0) break;
    }
    members.push({ name, start, end: scanner.getPosition() });
  }
  return members;
}

/** Cuts after line ends. A carriage return waits, since a line feed may follow. */
async function* wholeLines(text: TableText, nextLine: () => number): AsyncIterable<Raw> {
  async function* pieces(): AsyncIterable<Raw> {
    yield text.start;
    yield* text.rest;
  }
  let pending = '';
  for await (const piece of pieces()) {
    const end = Math.max(piece.lastIndexOf('\n'), piece.slice(0, -1).lastIndexOf('\r')) + 1;
    if (end > 0) yield pending + piece.slice(0, end);
    pending = end > 0 ? piece.slice(end) : pending + piece;
    checkRowLength(pending.length, nextLine());
  }
  yield pending;
}

async function* batchesOf(text: TableText, columns: readonly string[]): AsyncIterable<Batch> {
  const unseen = new Set(columns);
  let line = 1;

  function cellsOf(row: Raw, offset: number): Cell[] {
    const rowLength = row.length;
    checkRowLength(rowLength, line);
    const failing = (column: string, problem: string) => ({
      line,
      column,
      start: offset,
      end: offset,
      rowLength,
      problem,
    });
    if (!/[^\t ]/.test(row)) return [];
    if (!/^[\t ]*\{/.test(row) || !isJson(row)) return [failing(columns[0], 'The line is not one JSON object')];
    const members = membersOf(row, text);
    const names = members.map(({ name }) => name);
    const cells = columns.flatMap((column) => {
      const places = placesOf(column, names);
      if (places.length === 0) return [];
      unseen.delete(column);
      if (places.length > 1) return failing(column, 'The row has this key more than once');
      const { start, end } = members[places[0]];
      return { line, column, start: offset + start, end: offset + end, rowLength };
    });
    return cells.sort((a, b) => a.start - b.start).filter((cell, at) => cell.start !== cells[at - 1]?.start);
  }

  // Rows wait until every column has shown up, so that a misspelt one sends no plaintext down a pipe.
  const held: Batch[] = [];
  let lengthRead = 0;
  for await (const lines of wholeLines(text, () => line)) {
    const cells: Cell[] = [];
    for (const { 1: row, 2: lineEnd, index } of lines.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
      cells.push(...cellsOf(row, index));
      if (lineEnd) line++;
    }
    held.push({ text: lines, cells });
    lengthRead += lines.length;
    if (unseen.size === 0 || lengthRead > MAX_ROW_LENGTH) yield* held.splice(0);
  }
  if (unseen.size === 0) return;
  throw new CommandError(
    `No row has the key ${quoted([...unseen])}`,
    'JSON Lines has one object on each line, and only its top-level keys are columns.',
  );
}

export const jsonLinesTable = (text: TableText, columns: readonly string[]): Table => ({
  batches: batchesOf(text, columns),
  read(cell) {
    const spelled = text.decode(cell);
    if (spelled[0] !== '"') return spelled === 'null' ? { text: '' } : { text: spelled, isJson: true };
    const value: string = JSON.parse(spelled);
    // Half a surrogate pair has no UTF-8, but its escape has.
    return LONE_SURROGATE.test(value) ? { text: spelled, isJson: true } : { text: value };
  },
  write(value) {
    if (!value.isJson) return text.encode(JSON.stringify(value.text));
    if (!isJson(value.text)) throw new ValueError('The token says that it holds JSON, but it does not');
    return text.encode(value.text.replace(/[\r\n]+/g, ' '));
  },
});
