// JSON Lines. A row is scanned, never rebuilt, so large numbers, key order and spacing stay as they are.
import { badInput, ValueError } from '../../errors.ts';
import { counted, quoted } from '../../words.ts';
import { CHARSET_ADVICE } from '../code-page.ts';
import type { Target } from '../options.ts';
import {
  type Batch,
  type Cell,
  checkRowLength,
  fold,
  MAX_ROW_LENGTH,
  MAX_ROW_MIB,
  OddRows,
  PREVIEW_ROWS,
  type Raw,
  type Table,
  type Value,
} from '../table.ts';
import type { TableText } from '../text.ts';
import { JsonRow, leavesOf } from './paths.ts';

interface Column extends Target {
  isSeen: boolean;
  readonly missing: OddRows;
  /** The first row that lacks it, at least in one element of a list, but has its last key under another path. */
  elsewhere?: { readonly line: number; readonly path: string };
}

const LONE_SURROGATE = /\p{Cs}/u;

/** Undefined for text that is not JSON. The parser's error would quote it. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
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

const lastKeyOf = (path: string): string => fold(path.slice(path.lastIndexOf('.') + 1));

const adviceOn = ({ elsewhere }: Column): string[] =>
  elsewhere ? [`Line ${elsewhere.line} has ${quoted([elsewhere.path])}: name that path too, if it is meant.`] : [];

export class JsonLinesTable implements Table {
  readonly batches: AsyncIterable<Batch>;
  readonly #text: TableText;
  readonly #columns: readonly Column[];
  #line = 1;
  #isLegacy = false;

  /** `canRetract` says that the output is thrown away if the run fails, and `isEncrypted` that the values are tokens. */
  constructor(text: TableText, targets: readonly Target[], canRetract = false, isEncrypted = false) {
    this.#text = text;
    this.#columns = targets.map((target) => ({ ...target, isSeen: false, missing: new OddRows() }));
    this.batches = this.#readBatches(canRetract, isEncrypted);
  }

  read(cell: Raw): Value {
    const spelled = this.#text.decode(cell);
    if (spelled[0] !== '"') return spelled === 'null' ? { text: '' } : { text: spelled, isJson: true };
    const value: string = JSON.parse(spelled);
    // Half a surrogate pair has no UTF-8, but its escape has.
    return LONE_SURROGATE.test(value) ? { text: spelled, isJson: true } : { text: value };
  }

  write({ text, isJson }: Value): Raw {
    if (!isJson) return this.#text.encode(JSON.stringify(text));
    if (parsed(text) === undefined) throw new ValueError('The token says that it holds JSON, but it does not');
    return this.#text.encode(text.replace(/[\r\n]+/g, ' '));
  }

  preview(): Map<string, string[]> {
    const columns = new Map<string, string[]>();
    for (const row of this.#text.start.split(/[\r\n]+/, PREVIEW_ROWS)) {
      for (const [path, value] of leavesOf(parsed(this.#text.decodeLoosely(row)))) {
        if (!columns.has(path)) columns.set(path, []);
        columns.get(path)?.push(value);
      }
    }
    return columns;
  }

  warnings(): string[] {
    return this.#columns.flatMap((each) => {
      const { count, first } = each.missing;
      if (count === 0) return adviceOn(each).map((advice) => `Warning: ${advice}`);
      const rows = `${counted(count, 'row')}, first on line ${first}`;
      return [`Warning: ${quoted([each.column])} is missing from ${rows}.`, ...adviceOn(each)];
    });
  }

  async *#readBatches(canRetract: boolean, isEncrypted: boolean): AsyncIterable<Batch> {
    // Rows wait until every column has shown up, so that a misspelt one sends no plaintext down a pipe.
    const held: Batch[] = [];
    let lengthRead = 0;
    for await (const lines of wholeLines(this.#text, () => this.#line)) {
      const cells: Cell[] = [];
      for (const { 1: row, 2: lineEnd, index } of lines.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
        for (const cell of this.#cellsOf(row, index)) cells.push(cell);
        if (lineEnd) this.#line++;
      }
      held.push({ text: lines, cells });
      lengthRead += lines.length;
      const isFull = lengthRead > MAX_ROW_LENGTH;
      if (canRetract || (isFull && isEncrypted) || this.#columns.every(({ isSeen }) => isSeen)) yield* held.splice(0);
      else if (isFull) {
        throw this.#neverSeen(
          `No row in the first ${MAX_ROW_MIB} MiB`,
          'If later rows have it, write to a file with `output`.',
        );
      }
    }
    if (this.#columns.some(({ isSeen }) => !isSeen)) throw this.#neverSeen('No row');
  }

  #neverSeen(rows: string, ...hints: string[]): Error {
    const unseen = this.#columns.filter(({ isSeen }) => !isSeen);
    return badInput(
      `${rows} has the key ${quoted(unseen.map(({ column }) => column))}`,
      'JSON Lines has one object on each line. A key inside another object is named by its path, as in user.email.',
      ...unseen.flatMap(adviceOn),
      ...(this.#isLegacy ? [`The table is not UTF-8: ${CHARSET_ADVICE}.`] : []),
      ...hints,
    );
  }

  #cellsOf(row: Raw, offset: number): Cell[] {
    const [line, rowLength] = [this.#line, row.length];
    checkRowLength(rowLength, line);
    if (!/[^\t ]/.test(row)) return [];
    const failing = (column: string, problem: string) => ({
      line,
      column,
      start: offset,
      end: offset,
      rowLength,
      problem,
    });
    const content = /^[\t ]*\{/.test(row) ? parsed(row) : undefined;
    if (!content) {
      const isLegacy = this.#text.isUnknownCodePage(row);
      this.#isLegacy ||= isLegacy;
      const advice = isLegacy ? `, and not UTF-8: ${CHARSET_ADVICE}` : '';
      return [failing(this.#columns[0].column, `The line is not one JSON object${advice}`)];
    }
    const json = new JsonRow(row, this.#text.decodeLoosely);
    const cells: Cell[] = [];
    for (const each of this.#columns) {
      const { column } = each;
      try {
        const skippedBefore = json.skipped;
        const spans = json.find(column);
        if (spans.length === 0) this.#noteMissing(each, row, content);
        else each.isSeen = true;
        if (spans.length > 0 && json.skipped > skippedBefore) this.#noteElsewhere(each, row, content);
        const [ivs, salts] = [each.iv, each.salt].map((path) => (path === undefined ? [] : json.find(path)));
        const beside = (found: typeof spans, index: number): Raw | undefined => {
          const span = found.length === 1 ? found[0] : found.length === spans.length && found[index];
          return span ? row.slice(span.start, span.end) : undefined;
        };
        for (const [index, { start, end }] of spans.entries()) {
          const [iv, salt] = [beside(ivs, index), beside(salts, index)];
          cells.push({ line, column, start: offset + start, end: offset + end, rowLength, iv, salt });
        }
      } catch (error) {
        if (!(error instanceof ValueError)) throw error;
        each.isSeen = true;
        cells.push(failing(column, error.message));
      }
    }
    return cells.length > 1 ? withoutOverlaps(cells) : cells;
  }

  #noteMissing(each: Column, row: Raw, content: unknown): void {
    each.missing.add(this.#line);
    this.#isLegacy ||= !each.isSeen && this.#text.isUnknownCodePage(row);
    this.#noteElsewhere(each, row, content);
  }

  #noteElsewhere(each: Column, row: Raw, content: unknown): void {
    const key = lastKeyOf(each.column);
    if (each.elsewhere || !row.toLowerCase().includes(key)) return;
    for (const [path] of leavesOf(content)) {
      if (lastKeyOf(path) !== key || this.#columns.some(({ column }) => fold(column) === fold(path))) continue;
      each.elsewhere = { line: this.#line, path };
      return;
    }
  }
}

/** In order. A value inside another that is named too changes with that one. */
function withoutOverlaps(cells: Cell[]): Cell[] {
  let reached = 0;
  return cells
    .sort((a, b) => a.start - b.start)
    .filter(({ start, end }) => {
      if (start < reached) return false;
      reached = end;
      return true;
    });
}
