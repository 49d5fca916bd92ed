// Sessions are the steps that a message passes through, whole or piece by piece.
import type { Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';

export type Chunks = AsyncIterable<Uint8Array>;

export const NOTHING: Uint8Array = new Uint8Array(0);

/** Copies only when both have content. */
export const join = (a: Uint8Array, b: Uint8Array): Uint8Array =>
  a.length === 0 ? b : b.length === 0 ? a : concatBytes([a, b]);

export const runWhole = (session: Session, data: Uint8Array): Uint8Array => join(session.update(data), session.final());

export async function* runStream(session: Session, source: Chunks): Chunks {
  for await (const chunk of source) {
    const output = session.update(chunk);
    if (output.length > 0) yield output;
  }
  const last = session.final();
  if (last.length > 0) yield last;
}

/** Feeds each session's output to the next. */
export function chain(...steps: (Session | undefined)[]): Session {
  const sessions = steps.filter((step) => step !== undefined);
  return {
    update: (chunk) => sessions.reduce((data, session) => session.update(data), chunk),
    final: () => sessions.reduce((data, session) => runWhole(session, data), NOTHING),
  };
}

/** Waits for `length` bytes or the end, lets `choose` see what has come, and gives everything to its choice. */
export function afterPeek(length: number, choose: (start: Uint8Array) => Session): Session {
  let start = NOTHING;
  let session: Session | undefined;
  return {
    update(chunk) {
      if (session) return session.update(chunk);
      if (start.length + chunk.length < length) {
        start = concatBytes([start, chunk]);
        return NOTHING;
      }
      const all = join(start, chunk);
      session = choose(all);
      return session.update(all);
    },
    final: () => (session ? session.final() : runWhole(choose(start), start)),
  };
}

export function skip(length: number): Session {
  let left = length;
  return {
    update(chunk) {
      const rest = left > 0 ? chunk.subarray(left) : chunk;
      left -= chunk.length;
      return rest;
    },
    final: () => NOTHING,
  };
}

/** Puts bytes before and after a message. */
export function surround(before: Uint8Array, after: Uint8Array = NOTHING): Session {
  let pending = before;
  const update = (chunk: Uint8Array): Uint8Array => {
    const output = pending.length > 0 ? concatBytes([pending, chunk]) : chunk;
    pending = NOTHING;
    return output;
  };
  return { update, final: () => update(after) };
}

/** Reads `length` bytes or to the end, and hands `use` both those and the stream from its beginning. */
export async function* withStart(
  source: Chunks,
  length: number,
  use: (start: Uint8Array, all: Chunks) => Chunks | Promise<Chunks>,
): Chunks {
  const iterator = source[Symbol.asyncIterator]();
  let start = NOTHING;
  async function* all(): Chunks {
    yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  try {
    while (start.length < length) {
      const { done, value } = await iterator.next();
      if (done) break;
      start = concatBytes([start, value]);
    }
    yield* await use(start, all());
  } finally {
    await iterator.return?.();
  }
}
