import { CipherloomError } from '@cipherloom/core';
import { isBytes } from '@cipherloom/core/bytes';
import { backend } from '#backend';
import { type Bytes, digestInfo, type Engine } from './algorithms.ts';

/** Text counts as its UTF-8 bytes. */
export type Data = Uint8Array | string;

export interface Hasher {
  update(data: Data): Hasher;
  /** Ends the computation: later calls fail. */
  digest(): Bytes;
}

export function toBytes(data: Data, what: string): Uint8Array {
  if (typeof data === 'string') return new TextEncoder().encode(data);
  if (isBytes(data)) return data;
  throw new CipherloomError('INVALID_INPUT', `${what} must be a Uint8Array or text, got ${typeof data}`);
}

function toHasher(engine: Engine): Hasher {
  let finished = false;
  const checkOpen = (): void => {
    if (finished) throw new CipherloomError('INVALID_INPUT', 'digest() has ended this hash: create another');
  };
  const hasher: Hasher = {
    update(data) {
      checkOpen();
      engine.update(toBytes(data, 'The data'));
      return hasher;
    },
    digest() {
      checkOpen();
      finished = true;
      return engine.digest();
    },
  };
  return hasher;
}

export function hash(digest: string, data: Data): Bytes {
  const { name } = digestInfo(digest);
  return backend.serve(name).hash(name, toBytes(data, 'The data'));
}

export function createHash(digest: string): Hasher {
  const { name } = digestInfo(digest);
  return toHasher(backend.serve(name).createHash(name));
}

export function createHmac(digest: string, key: Data): Hasher {
  const { name } = digestInfo(digest);
  return toHasher(backend.serve(name).createHmac(name, toBytes(key, 'The key')));
}

export const hmac = (digest: string, key: Data, data: Data): Bytes => createHmac(digest, key).update(data).digest();
