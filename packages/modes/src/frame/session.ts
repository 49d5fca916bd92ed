import { CipherloomError, type Session } from '@cipherloom/core';

/** A stream would otherwise fail only at its first chunk, and not say why. */
export function checkSession(session: Session): void {
  if (typeof session?.update === 'function' && typeof session.final === 'function') return;
  throw new CipherloomError('INVALID_INPUT', 'A stream is made of a session, as encryptor() and decryptor() return');
}
