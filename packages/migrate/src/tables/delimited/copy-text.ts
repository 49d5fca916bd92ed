// The cells of PostgreSQL's COPY in its text format, where a backslash escapes and a quote means nothing.
import type { Raw } from '../table.ts';

export const NULL = '\\N';
/** The line that ends the data in a dump. */
export const END_OF_DATA = '\\.';

const LETTERS = 'bfnrtv';
const CONTROLS = '\b\f\n\r\t\v';

export function unescapeCell(cell: Raw): Raw {
  return cell.replace(/\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|(.))/gs, (_, octal, hex, other) => {
    if (other !== undefined) return CONTROLS[LETTERS.indexOf(other)] ?? other;
    return String.fromCharCode((octal ? Number.parseInt(octal, 8) : Number.parseInt(hex, 16)) & 255);
  });
}

export function escapeCell(value: Raw, separator: string): Raw {
  const escaped = value.replace(/[\\\b-\r]/g, (character) => `\\${LETTERS[CONTROLS.indexOf(character)] ?? '\\'}`);
  return escaped.replaceAll(separator, () => `\\${separator}`);
}

/** Whether COPY spells a value in another way, whatever the separator. */
export const needsEscapes = (value: string): boolean => /[\\\b-\r]/.test(value);

/** Whether a text has backslashes, and only where COPY writes them. */
export const looksEscaped = (text: Raw, separator: string): boolean =>
  text.includes('\\') && isAsCopyWrites(text, separator);

/** Whether COPY could have written this cell. It reads more escapes than it writes. */
export const isAsCopyWrites = (cell: Raw, separator: string): boolean =>
  cell === NULL || !cell.includes('\\') || escapeCell(unescapeCell(cell), separator) === cell;
