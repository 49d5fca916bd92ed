// The Mac that every scheme returns. Arguments, lifetime and the comparison of tags are handled here, once.
import { CipherloomError, type Mac, type MacEngine, type MacSession } from '@cipherloom/core';
import { checkBytes, equalBytes, isBytes, listSizes } from '@cipherloom/core/bytes';

/** What differs between MACs. The engine's tag may be longer than `tagLength`. */
export interface MacParts extends Pick<Mac, 'name' | 'provider' | 'tagLength'> {
  readonly engine: MacEngine;
  /** Throws when a tag may not be given out. Verifying is always allowed. */
  checkCompute?(): void;
}

/** Older sessions are left to the garbage collector, so that abandoned ones cannot pile up under a long-lived key. */
const MAX_TRACKED_SESSIONS = 256;

export function checkKeySize(name: string, sizes: readonly number[], key: Uint8Array): void {
  if (sizes.includes(key.length)) return;
  throw new CipherloomError('INVALID_KEY', `${name} takes a key of ${listSizes(sizes)} bytes, got ${key.length}`);
}

/** Perl's MACs take a list of pieces. Other extra arguments are harmless, such as the index that `forEach` passes. */
function refuseMorePieces(method: string, extra: readonly unknown[]): void {
  if (!extra.some((argument) => isBytes(argument) || typeof argument === 'string')) return;
  throw new CipherloomError('INVALID_INPUT', `${method} takes one piece of data: call a session's update for each`);
}

export function createMac({ name, provider, tagLength, engine, checkCompute }: MacParts): Mac {
  // An engine's message holds state as good as the key until it ends.
  const unfinished = new Set<ReturnType<MacEngine['start']>>();
  let destroyed = false;

  function checkAlive(): void {
    if (destroyed) throw new CipherloomError('INVALID_INPUT', `This ${name} was destroyed: create a new one`);
  }

  function session(): MacSession {
    checkAlive();
    const message = engine.start();
    if (unfinished.add(message).size > MAX_TRACKED_SESSIONS) {
      const [oldest] = unfinished;
      unfinished.delete(oldest);
    }
    let finished = false;

    function checkOpen(): void {
      checkAlive();
      if (finished) throw new CipherloomError('INVALID_INPUT', `This ${name} session has ended: start a new one`);
    }

    /** Other libraries take a last piece here. Dropping it would give a tag that does not cover it. */
    function refuseData(method: string, given: readonly unknown[]): void {
      if (given.every((argument) => argument === undefined)) return;
      throw new CipherloomError(
        'INVALID_INPUT',
        `A ${name} session's ${method} takes no data: pass it to update first`,
      );
    }

    function finish(): Uint8Array<ArrayBuffer> {
      finished = true;
      unfinished.delete(message);
      const whole = message.final();
      const tag = new Uint8Array(whole.subarray(0, tagLength));
      whole.fill(0);
      return tag;
    }

    return {
      update(chunk, ...extra: unknown[]) {
        checkOpen();
        refuseMorePieces('update(data)', extra);
        checkBytes(chunk, 'The data', 'INVALID_INPUT');
        if (chunk.length > 0) message.update(chunk);
      },
      final(...extra: unknown[]) {
        checkOpen();
        refuseData('final()', extra);
        checkCompute?.();
        return finish();
      },
      verify(tag, ...extra: unknown[]) {
        checkOpen();
        refuseData('verify(tag)', extra);
        checkBytes(tag, 'The tag', 'INVALID_INPUT');
        const expected = finish();
        const matches = equalBytes(expected, tag);
        expected.fill(0);
        return matches;
      },
    };
  }

  function sessionOver(data: Uint8Array): MacSession {
    const whole = session();
    whole.update(data);
    return whole;
  }

  return {
    name,
    provider,
    tagLength,
    compute(data, ...extra: unknown[]) {
      refuseMorePieces('compute(data)', extra);
      return sessionOver(data).final();
    },
    verify(data, tag, ...extra: unknown[]) {
      refuseMorePieces('verify(data, tag)', extra);
      return sessionOver(data).verify(tag);
    },
    session,
    destroy() {
      if (destroyed) return;
      destroyed = true;
      for (const message of unfinished) {
        try {
          message.final().fill(0);
        } catch {
          // Its block cipher was destroyed first. The others must still be ended.
        }
      }
      unfinished.clear();
      engine.destroy?.();
    },
  };
}
