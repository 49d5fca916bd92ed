// A row whose extra values are blank may only end in spare separators. Or it has an unquoted one, and a blank last
// value: then the column's real value lies further right. The table's other rows often show which it is.
import { OddRows, type Raw } from '../table.ts';
import type { TableText } from '../text.ts';
import type { Header } from './header.ts';
import { cellAt, cellsOf, isBlank, isBlankRow, type Layout, type Row, soundRows, unquote } from './scan.ts';

/** What the first rows are like, of those with the usual number of values. */
interface Habits {
  readonly count: number;
  /** For each column. */
  readonly shapes: readonly ReadonlySet<string>[];
  readonly spacedPlaces: ReadonlySet<number>;
}

const ROWS_STUDIED = 500;

/** As prose goes on after a comma. */
const isSpaced = (cell: Raw): boolean => /^ \S/.test(cell);

/** The kinds of character in a value, which tell an address from a date or a name. */
function shapeOf(cell: Raw): string {
  const kinds = unquote(cell)
    .trim()
    .replace(/[a-z\x80-\uffff]+/gi, 'a')
    .replace(/\d+/g, '9');
  return [...new Set(kinds)].sort().join('');
}

/** `Doe, J` in every row, in a table that does not put a space after all its separators. */
function hasProseInEach(rows: readonly Raw[][], extra: number): boolean {
  return rows.every((cells) => cells.filter(isSpaced).length === extra && cells.some((cell) => /^ [^\s\d]/.test(cell)));
}

function study({ start, isWhole }: TableText, { width, valuesAt }: Header, layout: Layout): Habits {
  const rows: Raw[][] = [];
  for (const row of soundRows(start, valuesAt, layout, isWhole)) {
    const cells = cellsOf(start, row);
    if (cells.length >= width && !cells.every(isBlank) && rows.push(cells) === ROWS_STUDIED) break;
  }
  const fewest = Math.min(...rows.map(({ length }) => length));
  const count =
    layout.separator.length === 1 && rows.length > 0 && hasProseInEach(rows, fewest - width) ? width : fewest;
  const usual = rows.filter(({ length }) => length === count);
  const places = Array.from({ length: width }, (_, place) => place);
  return {
    count,
    shapes: places.map((place) => new Set(usual.map((cells) => shapeOf(cells[place])))),
    spacedPlaces: new Set(places.filter((place) => usual.some((cells) => isSpaced(cells[place])))),
  };
}

export class StraySeparators {
  readonly #header: Header;
  readonly #study: () => Habits;
  #habits?: Habits;
  /** By their number of values. Those with the fewest are the table's usual rows. */
  readonly #doubtful = new Map<number, OddRows>();
  #fewest = Infinity;

  constructor(text: TableText, header: Header, layout: Layout) {
    this.#header = header;
    this.#study = () => study(text, header, layout);
  }

  addEvenRow(): void {
    this.#fewest = this.#header.width;
  }

  /** Keeps a row with blank extra values for a warning, if it may have moved a value of the column. */
  addPaddedRow(text: Raw, row: Row, line: number): void {
    if (isBlankRow(text, row)) return;
    this.#fewest = Math.min(this.#fewest, row.count);
    const extra = row.count - this.#header.width;
    if (this.#header.targets.every(({ place }) => this.#cellsAfter(text, row, place, extra).length === 0)) return;
    const rows = this.#doubtful.get(row.count) ?? new OddRows();
    this.#doubtful.set(row.count, rows);
    rows.add(line);
  }

  /** Whether such a row makes more sense with a separator inside a value. */
  isShifted(text: Raw, row: Row): boolean {
    this.#habits ??= this.#study();
    const { count, shapes, spacedPlaces } = this.#habits;
    const extra = row.count - count;
    if (extra <= 0) return false;
    const isOddlySpaced = (cell: Raw, place: number): boolean =>
      place > 0 && isSpaced(cell) && !spacedPlaces.has(place);
    return this.#header.targets.some(({ place }) => {
      const later = this.#cellsAfter(text, row, place, extra);
      if (later.length === 0) return false;
      const fits = (cell: Raw): boolean => shapes[place].has(shapeOf(cell));
      const [fitsHere, fitsLater] = [fits(cellAt(text, row, place)), later.some(fits)];
      const cells = cellsOf(text, row);
      if (isOddlySpaced(cells[place + 1], place + 1)) return true;
      return cells.slice(0, place + 1).some(isOddlySpaced) ? fitsLater || !fitsHere : fitsLater && !fitsHere;
    });
  }

  /** The rows that are wider than the table's others. */
  get doubtful(): OddRows[] {
    return [...this.#doubtful].filter(([count]) => count > this.#fewest).map(([, rows]) => rows);
  }

  /** What would be left readable if the row had so many stray separators. */
  #cellsAfter(text: Raw, row: Row, place: number, extra: number): Raw[] {
    return cellsOf(text, row)
      .slice(place + 1, place + 1 + extra)
      .filter((cell) => !isBlank(cell));
  }
}
