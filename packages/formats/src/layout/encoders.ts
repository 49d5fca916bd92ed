// The encodings that a part of a message can have. Text comes and goes as its ASCII bytes.
import { CipherloomError } from '@cipherloom/core';
import { DigitReader } from '../encoding/digits.ts';
import { outputWriter } from '../encoding/output.ts';
import { invalidInput, latin1, utf8 } from '../encoding/text.ts';
import { join, runWhole } from '../streams/sessions.ts';
import type { Encoder } from './layout.ts';

const PERCENT = 37;
const PLUS = 43;
const SPACE = 32;
const LOWER_A = 97;

function escapeUrl(bytes: Uint8Array): Uint8Array {
  const output = new Uint8Array(3 * bytes.length);
  let length = 0;
  for (const byte of bytes) {
    if (/[\w.~-]/.test(String.fromCharCode(byte))) {
      output[length++] = byte;
    } else {
      output.set(utf8(`%${byte.toString(16).toUpperCase().padStart(2, '0')}`), length);
      length += 3;
    }
  }
  return output.slice(0, length);
}

/** In escaped base64 a bare "+" is a digit that was left alone. Among raw bytes it is a form's space. */
export function unescapeUrl(text: Uint8Array, plusIsSpace = false): Uint8Array {
  if (!plusIsSpace && !text.includes(PERCENT)) return text;
  const output = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] !== PERCENT) {
      output[length++] = plusIsSpace && text[at] === PLUS ? SPACE : text[at];
      continue;
    }
    const digits = latin1(text.subarray(at + 1, at + 3));
    if (!/^[\da-f]{2}$/i.test(digits)) throw invalidInput('The input has a "%" that is not a URL escape');
    output[length++] = Number.parseInt(digits, 16);
    at += 2;
  }
  return output.subarray(0, length);
}

export function encode(encoder: Encoder, bytes: Uint8Array): Uint8Array {
  if (encoder === 'url') return escapeUrl(bytes);
  if (encoder === 'list') return utf8(`[${bytes.join()}]`);
  if (encoder === 'HEX') return encode('hex', bytes).map((digit) => (digit >= LOWER_A ? digit - 32 : digit));
  if (encoder === 'base64url_padded') {
    return join(encode('base64url', bytes), utf8('='.repeat((3 - (bytes.length % 3)) % 3)));
  }
  const writer = outputWriter({ encoding: encoder });
  return writer ? runWhole(writer, bytes) : bytes;
}

const isByte = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= -128 && Number(value) <= 255;

/** The bytes in a JSON value: an array, or the object that `JSON.stringify` makes of a Uint8Array. */
export function fromNumbers(value: unknown): Uint8Array | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  // An empty object is what JSON makes of any ArrayBuffer, whose bytes are then lost.
  const isIndexed = Array.isArray(value) || (0 in value && Object.keys(value).every((name, at) => name === String(at)));
  const items = Array.isArray(value) ? value : Object.values(value);
  return isIndexed && items.every(isByte) ? Uint8Array.from(items) : undefined;
}

/** Takes hex in either case, and base64 in either alphabet, padded or not. `what` names the text in errors. */
export function decodeDigits(encoder: Exclude<Encoder, 'url' | 'list'>, text: Uint8Array, what: string): Uint8Array {
  try {
    return runWhole(new DigitReader(encoder === 'hex' || encoder === 'HEX' ? 'hex' : 'base64'), text);
  } catch (error) {
    throw error instanceof CipherloomError ? invalidInput(error.message.replace(/^The input/, what)) : error;
  }
}
