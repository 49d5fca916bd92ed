// Sessions that start anywhere in a keystream.
import { type CipherEngine, CipherloomError, type Session } from '@cipherloom/core';
import { SLAB_BYTES } from '../frame/xor.ts';

/** ChaCha and Salsa make their keystream in numbered blocks of this size. */
export const BLOCK_BYTES = 64;

/** As far as every backend counts blocks. */
export const MAX_KEYSTREAM_BYTES: number = 2 ** 38 - 64;

/** Discarding this much takes some seconds. */
const MAX_DISCARDED_BYTES = 2 ** 32;

export type SeekingEngine = CipherEngine & Required<Pick<CipherEngine, 'encryptFrom'>>;

export const canSeek = (engine: CipherEngine): engine is SeekingEngine => engine.encryptFrom !== undefined;

function checkReach(name: string, what: string, bytes: number, max: number): void {
  if (bytes > max) throw new CipherloomError('LIMIT', `${name} takes ${what} of at most ${max} bytes, got ${bytes}`);
}

/** Holds no keystream between calls: a block that a chunk ends in is computed again for the next. */
export function seekingSession(name: string, engine: SeekingEngine, iv: Uint8Array, offset: number): Session {
  let position = offset;
  checkReach(name, 'an offset', offset, MAX_KEYSTREAM_BYTES);
  return {
    update(chunk) {
      checkReach(name, 'an offset and message together', position + chunk.length, MAX_KEYSTREAM_BYTES);
      const block = Math.floor(position / BLOCK_BYTES);
      const skipped = position % BLOCK_BYTES;
      position += chunk.length;
      if (skipped === 0) return engine.encryptFrom(chunk, iv, block);

      const output = new Uint8Array(chunk.length);
      const headLength = Math.min(chunk.length, BLOCK_BYTES - skipped);
      const padded = new Uint8Array(skipped + headLength);
      padded.set(chunk.subarray(0, headLength), skipped);
      const head = engine.encryptFrom(padded, iv, block);
      output.set(head.subarray(skipped));
      head.fill(0);
      padded.fill(0);
      if (headLength === chunk.length) return output;

      const room = output.subarray(headLength);
      const rest = engine.encryptFrom(chunk.subarray(headLength), iv, block + 1, room);
      if (rest !== room) room.set(rest);
      return output;
    },
    final: () => new Uint8Array(),
  };
}

/** For a cipher such as RC4, whose keystream can only be run through. */
export function discardingSession(name: string, start: () => Session, offset: number): Session {
  checkReach(name, 'an offset', offset, MAX_DISCARDED_BYTES);
  const session = start();
  if (offset === 0) return session;
  // An engine without sessions of its own gives everything at the end, so the count goes by what comes out.
  let unwanted = offset;
  function keep(output: Uint8Array): Uint8Array {
    const dropped = Math.min(unwanted, output.length);
    unwanted -= dropped;
    return dropped === 0 ? output : output.fill(0, 0, dropped).slice(dropped);
  }
  const zeros = new Uint8Array(Math.min(offset, SLAB_BYTES));
  for (let left = offset; left > 0; left -= zeros.length) keep(session.update(zeros.subarray(0, left)));
  return { update: (chunk) => keep(session.update(chunk)), final: () => keep(session.final()) };
}
