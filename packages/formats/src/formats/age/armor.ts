// age's PEM armor, piece by piece. The `age-encryption` package has it only for files that fit in one string.
import type { Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { outputWriter } from '../../encoding/output.ts';
import { base64, bytesIn } from '../../encoding/strict-base64.ts';
import { invalidInput, latin1, utf8 } from '../../encoding/text.ts';
import { chain, join, NOTHING, surround } from '../../streams/sessions.ts';

export const ARMOR_BEGIN = '-----BEGIN AGE ENCRYPTED FILE-----';
const ARMOR_END = '-----END AGE ENCRYPTED FILE-----';
const LINE_LENGTH = 64;
const LINE_FEED = 10;
const DASH = 45;
const EQUALS = 61;
const SPACE = 32;
const TAB = 9;

export const armorWriter = (): Session =>
  chain(
    outputWriter({ encoding: 'base64', lineLength: LINE_LENGTH }),
    surround(utf8(`${ARMOR_BEGIN}\n`), utf8(`${ARMOR_END}\n`)),
  );

/** Where a line ends without its trailing blanks, which text copied from a terminal or an email often has. */
function withoutBlanks(text: Uint8Array, from: number, to: number): number {
  let end = to;
  while (end > from && (text[end - 1] === SPACE || text[end - 1] === TAB)) end--;
  return end;
}

/** Takes LF line ends, which is how text reaches a format. */
export function armorReader(): Session {
  let expecting: 'begin' | 'body' | 'end' | 'nothing' = 'begin';
  let lineNumber = 1;
  let partial = NOTHING;

  function refuse(problem: string): never {
    throw invalidInput(`Line ${lineNumber} of the armored age file ${problem}`);
  }

  /** Returns how many bytes the line gave. */
  function readLine(text: Uint8Array, from: number, to: number, output: Uint8Array, at: number): number {
    if (to - from > LINE_LENGTH) refuse(`is longer than ${LINE_LENGTH} characters`);
    if (expecting === 'nothing') return from === to ? 0 : refuse('comes after its END line: are these two files?');
    if (expecting !== 'body' || text[from] === DASH) {
      const [marker, next] = expecting === 'begin' ? [ARMOR_BEGIN, 'body' as const] : [ARMOR_END, 'nothing' as const];
      if (latin1(text.subarray(from, to)) !== marker) refuse(`should be ${marker}`);
      expecting = next;
      return 0;
    }
    let end = to;
    while (to - end < 2 && text[end - 1] === EQUALS) end--;
    if (from === to || (to - from) % 4 || !base64.read(text, from, end, output, at)) {
      refuse('is not base64: it was damaged, indented or wrapped anew');
    }
    if (end - from < LINE_LENGTH) expecting = 'end';
    return bytesIn(end - from);
  }

  function update(chunk: Uint8Array): Uint8Array {
    const text = join(partial, chunk);
    const output = new Uint8Array(bytesIn(text.length));
    let written = 0;
    let from = 0;
    for (let to = text.indexOf(LINE_FEED); to >= 0; to = text.indexOf(LINE_FEED, from)) {
      written += readLine(text, from, withoutBlanks(text, from, to), output, written);
      from = to + 1;
      lineNumber++;
    }
    if (withoutBlanks(text, from, text.length) - from > LINE_LENGTH) refuse(`is longer than ${LINE_LENGTH} characters`);
    // Past the longest line there are only blanks, and one stands for them all.
    partial = concatBytes([text.subarray(from, from + LINE_LENGTH + 1)]);
    return output.subarray(0, written);
  }

  return {
    update,
    final() {
      if (expecting !== 'nothing' && partial[0] !== DASH) {
        throw invalidInput('The armored age file has no END line: it is cut short');
      }
      return update(Uint8Array.of(LINE_FEED));
    },
  };
}
