// Formats that cannot stream hold the whole message, up to a limit.
import { CipherloomError } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import type { Codec } from '../contract/format.ts';
import { collect, ONE_STEP, paced } from './pace.ts';
import type { Chunks } from './sessions.ts';

/** A message may be larger than its plaintext, so that whatever is written can be read. */
const LIMIT_MIB = { plaintext: 64, message: 96 };

export function checkHeld(length: number, content: 'plaintext' | 'message'): void {
  if (length <= LIMIT_MIB[content] * 2 ** 20) return;
  throw new CipherloomError(
    'LIMIT',
    `This format is held in memory, and takes a ${content} of up to ${LIMIT_MIB[content]} MiB. age has no limit`,
  );
}

/** Streams through a codec, or holds the whole input where it cannot stream. */
export async function* streamWith(codec: Codec, direction: 'encrypt' | 'decrypt', source: Chunks): Chunks {
  const stream = codec[`${direction}Stream`]?.(source);
  if (stream) {
    yield* stream;
    return;
  }
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source) {
    length += chunk.length;
    checkHeld(length, direction === 'encrypt' ? 'plaintext' : 'message');
    parts.push(new Uint8Array(chunk));
  }
  yield await codec[direction](concatBytes(parts.splice(0)));
}

async function* copies(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield new Uint8Array(chunk);
}

/** Gives a codec a whole message. A long one goes piece by piece where it can, so that other work gets its turns. */
export function wholeWith(
  codec: Codec,
  direction: 'encrypt' | 'decrypt',
  data: Uint8Array,
): Uint8Array | Promise<Uint8Array> {
  const stream = data.length > ONE_STEP && codec[`${direction}Stream`]?.(paced([data]));
  return stream ? collect(copies(stream)) : codec[direction](data);
}
