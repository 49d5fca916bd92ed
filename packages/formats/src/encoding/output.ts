// Writes a message as hex or base64, piece by piece.
import type { Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { chain, join, NOTHING, runWhole, surround } from '../streams/sessions.ts';
import type { Encoding } from './detect.ts';
import { ALPHABETS } from './digits.ts';
import { base64, base64url } from './strict-base64.ts';
import { utf8 } from './text.ts';

/** The keys that every recipe may have. */
export interface Encoded {
  /** Reading: detected unless stated. Writing: as the tool itself does unless stated. */
  readonly encoding?: Encoding;
  /** Writing hex or base64: characters to a line, or 0 for no line ends. */
  readonly lineLength?: number;
}

export interface OutputStyle {
  readonly encoding?: Encoding;
  /** Ends each line, the last too, after this many characters. 0: no line ends. */
  readonly lineLength?: number;
  /** Text before and after the digits. */
  readonly wrapper?: readonly [string, string];
}

const LINE_FEED = 10;

function hexWriter(): Session {
  const digits = utf8(ALPHABETS.hex);
  return {
    update(chunk) {
      const output = new Uint8Array(2 * chunk.length);
      for (let at = 0; at < chunk.length; at++) {
        output[2 * at] = digits[chunk[at] >> 4];
        output[2 * at + 1] = digits[chunk[at] & 15];
      }
      return output;
    },
    final: () => NOTHING,
  };
}

function base64Writer(encoding: 'base64' | 'base64url'): Session {
  const { encode } = encoding === 'base64' ? base64 : base64url;
  let rest = NOTHING;
  return {
    update(chunk) {
      const data = join(rest, chunk);
      const whole = data.length - (data.length % 3);
      rest = concatBytes([data.subarray(whole)]);
      return encode(data.subarray(0, whole));
    },
    final: () => join(encode(rest), encoding === 'base64' && rest.length ? utf8('='.repeat(3 - rest.length)) : NOTHING),
  };
}

function lineBreaker(lineLength: number): Session {
  let column = 0;
  return {
    update(chunk) {
      const output = new Uint8Array(chunk.length + Math.floor((column + chunk.length) / lineLength));
      for (let from = 0, to = 0; from < chunk.length; from++) {
        output[to++] = chunk[from];
        if (++column < lineLength) continue;
        output[to++] = LINE_FEED;
        column = 0;
      }
      return output;
    },
    final: () => (column ? Uint8Array.of(LINE_FEED) : NOTHING),
  };
}

/** Undefined for binary, which needs no writer. */
export function outputWriter({ encoding = 'binary', lineLength, wrapper }: OutputStyle): Session | undefined {
  if (encoding === 'binary') return undefined;
  return chain(
    encoding === 'hex' ? hexWriter() : base64Writer(encoding),
    wrapper && surround(utf8(wrapper[0]), utf8(wrapper[1])),
    lineLength ? lineBreaker(lineLength) : undefined,
  );
}

export const toBase64 = (bytes: Uint8Array): string =>
  new TextDecoder().decode(runWhole(base64Writer('base64'), bytes));
