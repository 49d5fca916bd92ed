import type { Bytes, Session } from '@cipherloom/core';
import { checkSession } from './frame/session.ts';

/** A session as a Web stream. Its errors, a failed decryption among them, error the stream. */
export function toWebStream(session: Session): TransformStream<Uint8Array, Bytes> {
  checkSession(session);
  function pass(bytes: Uint8Array, controller: TransformStreamDefaultController<Uint8Array>): void {
    if (bytes.length > 0) controller.enqueue(bytes);
  }
  return new TransformStream({
    transform: (chunk, controller) => pass(session.update(chunk), controller),
    flush: (controller) => pass(session.final(), controller),
  });
}
