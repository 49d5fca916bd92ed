// Sessions and size checks for the modes whose engine sees a message whole.
import { type CipherDescription, type CipherEngine, CipherloomError, type Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { type Direction, drive, type Operation, runOnce, type Steps } from './cipher.ts';
import { checkHeldSize, checkMessageSize } from './limits.ts';
import { roomIn } from './message-options.ts';

export interface MessageRules<Aad> extends Pick<Operation<Aad>, 'ivSizes' | 'readAad' | 'tag'> {
  readonly minBytes?: number;
  /** Refuses the lengths that the mode cannot take. */
  checkLength?(direction: Direction, length: number): void;
  /** The longest plaintext. */
  maxBytes?(ivLength: number): number;
  /** Whether decrypting is the same as encrypting, so that the engine's encryptor serves both. */
  readonly symmetric?: boolean;
}

/** Older sessions are left to the garbage collector, so that abandoned ones cannot pile up under a long-lived key. */
const MAX_TRACKED_SESSIONS = 256;

export function wholeMessage<Aad>(
  { name, tagLength = 0 }: CipherDescription,
  rules: MessageRules<Aad>,
): Operation<Aad> {
  const { ivSizes, readAad, tag, checkLength, minBytes = 0, maxBytes, symmetric } = rules;
  // An engine's session holds state as good as the key, such as RC4's permutation, until it ends.
  let unfinished: Set<Session> | undefined;

  function track(session: Session): void {
    unfinished ??= new Set();
    if (unfinished.add(session).size <= MAX_TRACKED_SESSIONS) return;
    const [oldest] = unfinished;
    unfinished.delete(oldest);
  }

  function destroy(): void {
    if (!unfinished) return;
    for (const session of unfinished) {
      try {
        session.final().fill(0);
      } catch {
        // Its block cipher was destroyed first. The others must still be ended.
      }
    }
    unfinished = undefined;
  }

  function checkNotLong(direction: Direction, length: number, iv: Uint8Array): void {
    if (maxBytes) checkMessageSize(name, length, maxBytes(iv.length) + (direction === 'decrypt' ? tagLength : 0));
  }

  function steps(direction: Direction, data: Uint8Array, iv: Uint8Array, output?: Uint8Array): Steps {
    checkLength?.(direction, data.length);
    if (data.length < minBytes) {
      throw new CipherloomError('INVALID_INPUT', `${name} needs at least ${minBytes} bytes, got ${data.length}`);
    }
    if (direction === 'decrypt' && data.length < tagLength) {
      throw new CipherloomError(
        'DECRYPTION_FAILED',
        `Decryption failed: ${data.length} bytes cannot hold the ${tagLength}-byte tag of ${name}`,
      );
    }
    checkNotLong(direction, data.length, iv);
    // Where the tag is mixed into the ciphertext, as in a key wrap, only the engine knows the result's length.
    if (!output || tag === 'inseparable') return runOnce(data, iv);
    return runOnce(data, iv, roomIn(output, data.length + (direction === 'encrypt' ? tagLength : -tagLength)));
  }

  function holding(direction: Direction, engine: CipherEngine<Aad>, iv: Uint8Array, aad: Aad): Session {
    const chunks: Uint8Array[] = [];
    return {
      update(chunk) {
        chunks.push(new Uint8Array(chunk));
        return new Uint8Array();
      },
      final() {
        const message = chunks.length === 1 ? chunks[0] : concatBytes(chunks);
        try {
          return drive(steps(direction, message, iv), direction, engine, aad);
        } finally {
          if (direction === 'encrypt') for (const bytes of [message, ...chunks]) bytes.fill(0);
          chunks.length = 0;
        }
      },
    };
  }

  function session(direction: Direction, engine: CipherEngine<Aad>, iv: Uint8Array, aad: Aad): Session {
    const streaming = direction === 'encrypt' || symmetric ? engine.encryptor?.(iv, aad) : undefined;
    const inner = streaming ?? holding(direction, engine, iv, aad);
    if (streaming) track(streaming);
    let total = 0;
    return {
      update(chunk) {
        checkNotLong(direction, total + chunk.length, iv);
        if (!streaming) checkHeldSize(direction, total + chunk.length);
        total += chunk.length;
        return inner.update(chunk);
      },
      final() {
        unfinished?.delete(inner);
        return inner.final();
      },
    };
  }

  return { ivSizes, readAad, tag, steps, session, destroy };
}
