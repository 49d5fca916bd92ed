// Works out, from its start, how an input was saved.
import { CipherloomError } from '@cipherloom/core';
import { detectTextEncoding, equalBytes } from '@cipherloom/core/bytes';
import { runWhole } from '../streams/sessions.ts';
import { describeText } from './describe.ts';
import { DigitReader } from './digits.ts';
import { fromLatin1, invalidInput, latin1, type TextEncoding } from './text.ts';

export const ENCODINGS = ['binary', 'hex', 'base64', 'base64url'] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** What the reader knows of the message that it is to find. */
export interface Expected {
  /** Stated by the user. */
  readonly encoding?: Encoding;
  /** How the message starts if it is text itself, such as JSON. */
  readonly signature?: { test(start: string): boolean };
  /** What the message is, however it starts, unless an encoding is stated. */
  readonly input?: 'text' | 'binary';
  /** Whether a message can have this many bytes. Settles short inputs that have two readings. */
  fits?(length: number): boolean;
}

export interface Layout {
  /** `text`: the message is text itself. */
  readonly encoding: Encoding | 'text';
  readonly textEncoding: TextEncoding;
  /** How many bytes of UTF-8 come before the message. */
  readonly offset: number;
  /** The quotes and brackets that must follow it. */
  readonly closers: string;
}

/** How many bytes decide. */
export const WINDOW = 4096;

const BINARY: Layout = { encoding: 'binary', textEncoding: 'utf-8', offset: 0, closers: '' };
const BINARY_MAGIC = /^(?:Salted__|RandomIV|age-encryption\.org\/)/;
/** Python prints bytes as `b'…'`. */
const OPENING = /^(?:\xef\xbb\xbf)?[\t\n\r ]*(?:b(?='))?(["'`]?)[\t\n\r ]*(ENC\()?/;
const HEX_PREFIX = /^(?:0x|\\x)/i;
const HEX = /^(?:0x|\\x)?(?:[\da-f\s]*|(?:[\da-f]{2}[-:\s]\s*)+[\da-f]{0,2}\s*)(?:[)"'`][)"'`\s]*)?$/i;
const PRINTABLE = /^[\t\n\r -~]*$/;

/**
 * Text this long is no coincidence. Random bytes are all printable, or random base64 is all hex digits,
 * less than once in a billion times.
 */
const CONVINCING = 22;

/** Printable ASCII, and what an editor may slip in: any UTF-8 character, or typography in UTF-16. */
const TEXT_LIKE = /[\t\n\r -~\u2000-\u206f]+|[\xc2-\xf4][\x80-\xbf]{1,3}/g;

/** Whether this is text with a few odd characters, such as curly quotes, and not random bytes. */
const isDamagedText = (text: string): boolean =>
  text.length >= 40 && text.replace(TEXT_LIKE, '').length <= text.length / 64;

/** Whether random bytes could look like this. A digit is 2 bits of evidence against it, a quote or blank 6, the rest 3. */
function couldBeBinary(text: string, length: number): boolean {
  const digits = text.replace(/[^\w+/-]/g, '').length;
  const strays = text.replace(/[\w+/\s"'`=-]/g, '').length;
  return 6 * length - 4 * digits - 3 * strays < 30;
}

function narrow(start: Uint8Array, textEncoding: TextEncoding): string {
  if (textEncoding === 'utf-8') return latin1(start);
  // Its other characters can only come after the start of a message, so how they are shown is no matter.
  return new TextDecoder(textEncoding).decode(start);
}

/** Names what a text is, where it is plainly no hex or base64. A complaint about one character would mislead. */
function refuseOtherText(body: string): void {
  const what = /[^\w+/=\r\n-]/.test(body) && describeText(body);
  if (what) throw invalidInput(`The input ${what}`);
}

/** `start` is the whole input, or at least its first WINDOW bytes. `knownText` is the input if it came as a string. */
export function detectLayout(start: Uint8Array, expected: Expected, knownText?: string): Layout {
  const { encoding, signature } = expected;
  if ((encoding ?? expected.input) === 'binary') return BINARY;
  const window = start.length > WINDOW ? start.subarray(0, WINDOW) : start;
  const textEncoding = detectTextEncoding(window);
  const isShortAscii = window === start && knownText?.length === start.length && textEncoding === 'utf-8';
  const text = isShortAscii ? knownText : narrow(window, textEncoding);
  const [opening, quote, wrapper] = OPENING.exec(text) as RegExpExecArray;
  const body = text.slice(opening.length);
  const closers = (wrapper ? ')' : '') + quote;
  const as = (found: Layout['encoding']): Layout => {
    const offset = opening.length + (found === 'hex' && HEX_PREFIX.test(body) ? 2 : 0);
    return { encoding: found, textEncoding, offset, closers };
  };

  if (BINARY_MAGIC.test(body)) {
    if (knownText !== undefined || opening || textEncoding !== 'utf-8') {
      throw invalidInput(
        'The input is a binary file that was read or saved as text, which destroys bytes (as ">" does in ' +
          'Windows PowerShell): use the original file, as bytes',
      );
    }
    if (!encoding) return BINARY;
    throw invalidInput(`The input is binary, not ${encoding}: leave the encoding out`);
  }
  const isBinary = knownText === undefined && !PRINTABLE.test(body) && !isDamagedText(body);
  if (signature?.test(body))
    return isBinary && !opening && !expected.input && textEncoding === 'utf-8' ? BINARY : as('text');
  if (!encoding && expected.input === 'text') return as('text');
  refuseOtherText(body);
  if (encoding) return as(encoding);
  if (isBinary) return BINARY;

  const hex = HEX.test(body);
  if (hex ? body.replace(/\s+/g, '').length >= CONVINCING : knownText !== undefined || start.length >= CONVINCING) {
    return as(hex ? 'hex' : /[-_]/.test(body) ? 'base64url' : 'base64');
  }
  if (start.length >= WINDOW) throw ambiguous(['hex', 'base64']);
  const readings = [...(hex ? [as('hex')] : []), as('base64')];
  if (knownText === undefined && couldBeBinary(text, start.length)) readings.push(BINARY);
  return settle(readings, start, text, expected);
}

const ambiguous = (encodings: readonly string[]): CipherloomError =>
  new CipherloomError('INVALID_INPUT', `The input could be ${encodings.join(' or ')}: state its encoding`);

/** Chooses among the readings of a short input, by whether they decode to a length that the format allows. */
function settle(readings: readonly Layout[], input: Uint8Array, text: string, expected: Expected): Layout {
  const decode = ({ encoding, offset, closers }: Layout): Uint8Array | undefined => {
    if (encoding === 'binary') return input;
    try {
      return runWhole(new DigitReader(encoding === 'hex' ? 'hex' : 'base64', closers), fromLatin1(text.slice(offset)));
    } catch {
      return undefined;
    }
  };
  const valid = readings.flatMap((layout) => {
    const message = decode(layout);
    return message ? [{ layout, message }] : [];
  });
  const fitting = valid.filter(({ message }) => expected.fits?.(message.length) ?? true);
  if (fitting.slice(1).some(({ message }) => !equalBytes(message, fitting[0].message))) {
    throw ambiguous(fitting.map(({ layout }) => layout.encoding));
  }
  return (fitting[0] ?? valid[0])?.layout ?? readings[0];
}
