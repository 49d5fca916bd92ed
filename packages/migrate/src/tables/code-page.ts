// Legacy code pages. In Shift-JIS, GBK and Big5 the second byte of a character can equal `|`, `\` or a bracket.
import { badOptions } from '../errors.ts';
import type { Raw } from './table.ts';

export interface CodePage {
  readonly name: string;
  decode(bytes: Uint8Array): string;
  encode(text: string): Buffer;
  /** Matches each two-byte character, and a first byte at the very end. Absent where no second byte is ASCII. */
  readonly pairs?: RegExp;
}

export const CHARSET_ADVICE = "name its code page, as in `charset: 'windows-1252'`";

const ASCII_PROBE = 'azAZ09,;"\t\r\n+-_.{}:\\';
/** Buffer's latin1 keeps only a character's low byte, so this mark drops off when the text is written. */
const SECOND_BYTE = 0x100;

const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, at) => from + at);

function pairsOf(decode: CodePage['decode']): RegExp | undefined {
  const isCharacter = (...bytes: number[]): boolean => /^[^\ufffd]$/u.test(decode(Uint8Array.from(bytes)));
  const firsts = range(0x81, 0xfe).filter((byte) => !isCharacter(byte));
  if (!firsts.some((first) => range(0x40, 0x7e).some((second) => isCharacter(first, second)))) return undefined;
  return new RegExp(`[${String.fromCharCode(...firsts)}](?:[\\x40-\\x7e\\x80-\\xfe]|$)`, 'g');
}

/** Undefined for Unicode, which needs no naming. */
export async function loadCodePage(name?: string): Promise<CodePage | undefined> {
  if (name === undefined || /^utf-?(8|16(le|be)?)$/i.test(name)) return undefined;
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(name) || iconv.encode(ASCII_PROBE, name).toString('latin1') !== ASCII_PROBE) {
    throw badOptions(`Unknown charset ${JSON.stringify(name)}`, 'Examples: windows-1252, cp850, macintosh, gbk.');
  }
  const decode = (bytes: Uint8Array): string => iconv.decode(bytes, name);
  return { name, decode, encode: (text) => iconv.encode(text, name), pairs: pairsOf(decode) };
}

export const unmasked = (raw: Raw): Raw => Buffer.from(raw, 'latin1').toString('latin1');

/** Marks the second bytes in one piece of text after another, so that no reader takes them for syntax. */
export function newMasker(codePage?: CodePage): (piece: Raw) => Raw {
  const pairs = codePage?.pairs;
  if (!pairs) return (piece) => piece;
  let unpaired = '';
  return (piece) => {
    const carried = unpaired;
    unpaired = '';
    const masked = (carried + piece).replace(pairs, (pair) => {
      if (pair.length === 2) return pair[0] + String.fromCharCode(SECOND_BYTE | pair.charCodeAt(1));
      unpaired = pair;
      return pair;
    });
    return masked.slice(carried.length);
  };
}
