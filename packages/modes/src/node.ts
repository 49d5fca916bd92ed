import { Transform, type TransformCallback } from 'node:stream';
import type { Session } from '@cipherloom/core';
import { checkSession } from './frame/session.ts';

function answer(step: () => Uint8Array, done: TransformCallback): void {
  let bytes: Uint8Array;
  try {
    bytes = step();
  } catch (error) {
    done(error as Error);
    return;
  }
  done(null, bytes.length > 0 ? bytes : undefined);
}

/** A session as a Node stream. Its errors, a failed decryption among them, error the stream. */
export function toNodeStream(session: Session): Transform {
  checkSession(session);
  return new Transform({
    transform: (chunk: Buffer, _encoding, done) => answer(() => session.update(chunk), done),
    flush: (done) => answer(() => session.final(), done),
  });
}
