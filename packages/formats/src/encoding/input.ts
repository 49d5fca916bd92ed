// The one place where input, however it was saved, becomes a message.
import type { Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { runPaced } from '../streams/pace.ts';
import { afterPeek, chain, join, NOTHING, runWhole, skip } from '../streams/sessions.ts';
import { detectLayout, type Expected, type Layout, WINDOW } from './detect.ts';
import { DigitReader } from './digits.ts';
import { fromLatin1, invalidInput, transcode, utf8 } from './text.ts';

const CARRIAGE_RETURN = 13;

/** Passes a text message on with LF line ends, and without the blanks and closing quotes after it. */
function tidyText(closers: string): Session {
  const trailing = utf8(`\t\n ${closers}`);
  let held = NOTHING;
  return {
    update(chunk) {
      const text = join(held, chunk.includes(CARRIAGE_RETURN) ? chunk.filter((b) => b !== CARRIAGE_RETURN) : chunk);
      let end = text.length;
      while (end > 0 && trailing.includes(text[end - 1])) end--;
      end = Math.max(end, text.length - WINDOW);
      held = concatBytes([text.subarray(end)]);
      return text.subarray(0, end);
    },
    final: () => NOTHING,
  };
}

/** Turns an input with this layout into its message. A binary input's own chunks are passed on. */
export function layoutReader({ encoding, textEncoding, offset, closers }: Layout): Session {
  if (encoding === 'binary') return chain();
  const reader =
    encoding === 'text' ? tidyText(closers) : new DigitReader(encoding === 'hex' ? 'hex' : 'base64', closers);
  if (textEncoding === 'utf-8') return offset ? chain(skip(offset), reader) : reader;
  const damaged = () => invalidInput('The input starts as UTF-16 text but is damaged or cut short');
  return chain(transcode(textEncoding, utf8, damaged), skip(offset), reader);
}

export const inputReader = (expected: Expected): Session =>
  afterPeek(WINDOW, (start) => layoutReader(detectLayout(start, expected)));

function bytesOf(input: Uint8Array | string, { encoding }: Expected): Uint8Array {
  if (typeof input !== 'string') return input;
  if (encoding !== 'binary') return utf8(input);
  // What old Node called 'binary': one character for each byte.
  if (/[\u0100-\uffff]/.test(input)) throw invalidInput('Binary input was turned into text and lost bytes: pass bytes');
  return fromLatin1(input);
}

/** The message in an input. It may be the input itself. */
export function readInput(input: Uint8Array | string, expected: Expected): Uint8Array {
  const bytes = bytesOf(input, expected);
  return runWhole(layoutReader(detectLayout(bytes, expected, typeof input === 'string' ? input : undefined)), bytes);
}

/** As `readInput`, with rests if the input is long. */
export function readInputPaced(input: Uint8Array | string, expected: Expected): Uint8Array | Promise<Uint8Array> {
  const bytes = bytesOf(input, expected);
  const layout = detectLayout(bytes, expected, typeof input === 'string' ? input : undefined);
  return layout.encoding === 'binary' ? bytes : runPaced(layoutReader(layout), bytes);
}
