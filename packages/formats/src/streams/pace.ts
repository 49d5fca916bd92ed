// Long work is cut into turns, so that timers, input and other requests are served in between.
import type { Session } from '@cipherloom/core';
import { yieldIfDue } from '@cipherloom/digest';
import { type Chunks, runStream, runWhole } from './sessions.ts';

/** The slowest cipher gets through this much within a turn or two. */
const PIECE = 64 * 1024;

/** Up to this size a message is handled in one step. */
export const ONE_STEP: number = 4 * PIECE;

/** The same bytes in small pieces, with rests between them. */
export async function* paced(source: Chunks | Iterable<Uint8Array>): Chunks {
  for await (const chunk of source) {
    for (let at = 0; at < chunk.length; at += PIECE) {
      yield chunk.length > PIECE ? chunk.subarray(at, at + PIECE) : chunk;
      await yieldIfDue();
    }
  }
}

/** Joins chunks that stay valid. */
export async function collect(chunks: Chunks): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for await (const piece of paced(parts)) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

export const runPaced = (session: Session, data: Uint8Array): Uint8Array | Promise<Uint8Array> =>
  data.length <= ONE_STEP ? runWhole(session, data) : collect(runStream(session, paced([data])));
