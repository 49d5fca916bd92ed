// A table's encoding. UTF-16 is read as UTF-8 and written back; all other files are handled as their own bytes.
import { isUtf8 } from 'node:buffer';
import { detectTextEncoding } from '@cipherloom/core/bytes';
import type { ByteSource } from '@cipherloom/formats';
import { badInput, ValueError } from '../errors.ts';
import { CHARSET_ADVICE, type CodePage, newMasker } from './code-page.ts';
import type { Raw } from './table.ts';

export interface TableText {
  /** The byte-order mark, if there is one. */
  readonly mark: Raw;
  /** Enough of what follows it to find a header in. */
  readonly start: Raw;
  readonly isWhole: boolean;
  /** What follows the start. */
  readonly rest: AsyncIterable<Raw>;
  decode(raw: Raw): string;
  /** For names, where a character that cannot be read only keeps a name from matching. */
  decodeLoosely(raw: Raw): string;
  encode(text: string): Raw;
  /** Whether this is in a code page that was not named, where a character's second byte can pass for syntax. */
  isUnknownCodePage(raw: Raw): boolean;
  /** Whole rows, in the file's own encoding. */
  toBytes(rows: Raw): Buffer;
  /** Lets go of the input, however much of it was read. */
  close(): Promise<unknown>;
}

/** Small enough that a batch's values are collected young, which keeps memory flat. */
const PIECE_SIZE = 1 << 15;
const START_SIZE = 1 << 18;
const UTF8_MARK = '\xef\xbb\xbf';
const NOT_ASCII = /[\u0080-\uffff]/;

const bytesOf = (raw: Raw): Buffer => Buffer.from(raw, 'latin1');

async function* rawPieces(chunks: ByteSource): AsyncGenerator<Raw> {
  for await (const chunk of chunks) {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let at = 0; at < bytes.length; at += PIECE_SIZE) yield bytes.toString('latin1', at, at + PIECE_SIZE);
  }
}

async function* fromUtf16(encoding: string, first: Raw, rest: AsyncIterable<Raw>): AsyncGenerator<Raw> {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  function convert(piece: Raw, stream: boolean): Raw {
    try {
      return Buffer.from(decoder.decode(bytesOf(piece), { stream })).toString('latin1');
    } catch {
      throw badInput('The table starts as UTF-16 text, but is damaged or cut short');
    }
  }
  yield convert(first, true);
  for await (const piece of rest) yield convert(piece, true);
  yield convert('', false);
}

async function* mapped(pieces: AsyncIterable<Raw>, change: (piece: Raw) => Raw): AsyncIterable<Raw> {
  for await (const piece of pieces) yield change(piece);
}

async function take(pieces: AsyncGenerator<Raw>, length: number): Promise<Raw> {
  let taken = '';
  while (taken.length < length) {
    const { done, value } = await pieces.next();
    if (done) break;
    taken += value;
  }
  return taken;
}

function checkIsText(start: Raw): void {
  if (start.startsWith('PK\x03\x04') || start.startsWith('\xd0\xcf\x11\xe0')) {
    throw badInput('The input is a spreadsheet or an archive, not text: save it as CSV');
  }
  if (start.slice(0, 16).includes('\0')) throw badInput('The input is binary or UTF-32: save it as UTF-8');
}

export async function openText(chunks: ByteSource, stated?: CodePage): Promise<TableText> {
  const pieces = rawPieces(chunks);
  const first = await take(pieces, UTF8_MARK.length);
  const encoding = detectTextEncoding(bytesOf(first));
  const rest = encoding === 'utf-8' ? pieces : fromUtf16(encoding, first, pieces);
  const head = (encoding === 'utf-8' ? first : '') + (await take(rest, START_SIZE));
  const mark = head.startsWith(UTF8_MARK) ? UTF8_MARK : '';
  checkIsText(head);
  const isMarked = mark !== '' || encoding !== 'utf-8';
  const codePage = isMarked ? undefined : stated;
  // In a file with no mark and no stated code page, these two must never both come true.
  let valuesAreUtf8 = false;
  let fileIsLegacy = false;

  const decodeLoosely = (raw: Raw): string =>
    NOT_ASCII.test(raw) ? (codePage?.decode(bytesOf(raw)) ?? bytesOf(raw).toString()) : raw;

  const mask = newMasker(codePage);

  return {
    mark,
    start: mask(head.slice(mark.length)),
    isWhole: head.length < START_SIZE,
    rest: mapped(rest, mask),
    close: () => pieces.return(undefined),
    decodeLoosely,
    isUnknownCodePage: (raw) => !codePage && !isUtf8(bytesOf(raw)),
    decode(raw) {
      if (!NOT_ASCII.test(raw)) return raw;
      const text = decodeLoosely(raw);
      if (codePage && text.includes('\ufffd')) throw new ValueError(`The value is not ${codePage.name} text`);
      if (!codePage && !isUtf8(bytesOf(raw))) throw new ValueError(`The value is not UTF-8: ${CHARSET_ADVICE}`);
      valuesAreUtf8 = !codePage;
      return text;
    },
    encode(text) {
      if (!NOT_ASCII.test(text)) return text;
      valuesAreUtf8 = !codePage;
      const bytes = codePage?.encode(text) ?? Buffer.from(text);
      if (codePage && codePage.decode(bytes) !== text) {
        throw new ValueError(`The value has characters that ${codePage.name} lacks: save the table as UTF-8`);
      }
      return newMasker(codePage)(bytes.toString('latin1'));
    },
    toBytes(rows) {
      const bytes = bytesOf(rows);
      if (encoding !== 'utf-8') {
        const littleEndian = Buffer.from(bytes.toString(), 'utf16le');
        return encoding === 'utf-16le' ? littleEndian : littleEndian.swap16();
      }
      fileIsLegacy ||= !isMarked && !isUtf8(bytes);
      if (fileIsLegacy && valuesAreUtf8) throw badInput(`The table is not UTF-8: ${CHARSET_ADVICE}`);
      return bytes;
    },
  };
}
