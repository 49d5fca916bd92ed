// The input, as something that can be read at any offset.
import { isBytes } from '@cipherloom/core/bytes';
import { invalidInput, utf8 } from '../encoding/text.ts';
import type { Chunks } from '../streams/sessions.ts';

export interface RandomAccess {
  readonly size: number;
  /** Is never asked for bytes past the end. It may return fewer than `length`, but not none. */
  read(offset: number, length: number): Uint8Array | Promise<Uint8Array>;
}

export type IdentifyInput = Uint8Array | string | Blob | RandomAccess;

const CHUNK = 1 << 16;

export function openSource(input: IdentifyInput): RandomAccess {
  const given = typeof input === 'string' ? utf8(input) : input;
  if (isBytes(given)) return { size: given.length, read: (offset, length) => given.subarray(offset, offset + length) };
  if (Number.isSafeInteger(given?.size) && given.size >= 0) {
    if ('read' in given && typeof given.read === 'function') return given;
    if ('slice' in given && typeof given.slice === 'function') {
      const read = async (offset: number, length: number) =>
        new Uint8Array(await given.slice(offset, offset + length).arrayBuffer());
      return { size: given.size, read };
    }
  }
  throw invalidInput('The input must be a Uint8Array, text, a Blob or { size, read(offset, length) }');
}

/** A private copy of the bytes from `start` up to `end`. */
export async function readRange(source: RandomAccess, start: number, end: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(Math.min(end, source.size) - start);
  for (let at = 0; at < bytes.length; ) {
    const part = await source.read(start + at, bytes.length - at);
    if (!isBytes(part) || part.length === 0 || part.length > bytes.length - at) {
      throw invalidInput(`read() must return 1 to ${bytes.length - at} bytes at offset ${start + at}: is size right?`);
    }
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export async function* readAll(source: RandomAccess): Chunks {
  for (let at = 0; at < source.size; at += CHUNK) yield await readRange(source, at, at + CHUNK);
}
