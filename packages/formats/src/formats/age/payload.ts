// age's payload: 64 KiB chunks under ChaCha20-Poly1305, each nonce holding the chunk's number and whether it is last.
import { type Cipher, CipherloomError, type Registry } from '@cipherloom/core';
import { hkdf } from '@cipherloom/digest';
import { type Chunks, NOTHING } from '../../streams/sessions.ts';

export const CIPHER = 'chacha20-poly1305';
export const NONCE_SIZE = 16;
const CHUNK_SIZE = 64 * 1024;
const TAG_SIZE = 16;

export interface PayloadKey {
  readonly fileKey: Uint8Array;
  readonly nonce: Uint8Array;
}

/** Cuts a stream into chunks of one size. Only what spans two reads, or may be the end, is copied. */
class Chunker {
  readonly #size: number;
  #held = NOTHING;
  #length = 0;

  constructor(size: number) {
    this.#size = size;
  }

  /** The chunks that are now known not to be last. Each is valid until the next is asked for. */
  *take(data: Uint8Array): Generator<Uint8Array> {
    const size = this.#size;
    let at = 0;
    if (this.#length > 0) {
      at = Math.min(size - this.#length, data.length);
      this.#hold(data.subarray(0, at));
      if (at === data.length) return;
      yield this.#held;
      this.#length = 0;
    }
    for (; data.length - at > size; at += size) yield data.subarray(at, at + size);
    this.#hold(data.subarray(at));
  }

  last(): Uint8Array {
    return this.#held.subarray(0, this.#length);
  }

  wipe(): void {
    this.#held.fill(0);
  }

  #hold(part: Uint8Array): void {
    if (this.#held === NOTHING) this.#held = new Uint8Array(this.#size);
    this.#held.set(part, this.#length);
    this.#length += part.length;
  }
}

function payloadCipher(loom: Registry, { fileKey, nonce }: PayloadKey): Cipher {
  const key = hkdf('sha256', fileKey, { salt: nonce, info: 'payload', length: 32 });
  try {
    return loom.cipher(CIPHER, key);
  } finally {
    key.fill(0);
    fileKey.fill(0);
  }
}

function chunkIv(index: number, last: boolean): Uint8Array {
  const iv = new Uint8Array(12);
  for (let at = 10, rest = index; rest > 0; at--, rest = Math.floor(rest / 256)) iv[at] = rest % 256;
  iv[11] = last ? 1 : 0;
  return iv;
}

/** Wipes the file key. */
export async function* encryptPayload(loom: Registry, key: PayloadKey, plaintext: Chunks): Chunks {
  const cipher = payloadCipher(loom, key);
  const chunker = new Chunker(CHUNK_SIZE);
  let index = 0;
  try {
    for await (const data of plaintext) {
      for (const chunk of chunker.take(data)) {
        // A session gives body and tag apart, which spares copying the body to join them.
        const session = cipher.encryptor({ iv: chunkIv(index++, false) });
        const body = session.update(chunk);
        const tag = session.final();
        if (body.length > 0) yield body;
        yield tag;
      }
    }
    yield cipher.encrypt(chunker.last(), { iv: chunkIv(index, true) });
  } finally {
    chunker.wipe();
    cipher.destroy();
  }
}

/** Undefined when the tag does not match. */
export function tryDecrypt(cipher: Cipher, data: Uint8Array, iv: Uint8Array): Uint8Array | undefined {
  try {
    return cipher.decrypt(data, { iv });
  } catch (error) {
    if (error instanceof CipherloomError && error.code === 'DECRYPTION_FAILED') return undefined;
    throw error;
  }
}

const failure = (problem: string): CipherloomError =>
  new CipherloomError('DECRYPTION_FAILED', `The key is right, but the age file ${problem}`);

function openChunk(cipher: Cipher, chunk: Uint8Array, index: number, last: boolean): Uint8Array {
  // Only an empty file may end with an empty chunk.
  if (chunk.length < TAG_SIZE + Math.min(index, 1)) throw failure('is cut short, or has bytes after its end');
  const plaintext = tryDecrypt(cipher, chunk, chunkIv(index, last));
  if (plaintext) return plaintext;
  if (tryDecrypt(cipher, chunk, chunkIv(index, !last))?.fill(0)) {
    throw failure(last ? 'is cut short' : 'has bytes after its end');
  }
  const where = index > 0 ? ` after its first ${index * 64} KiB` : '';
  throw failure(`is ${last ? 'cut short, extended or altered' : 'altered'}${where}`);
}

/** Gives out only chunks whose tags match. Wipes the file key. */
export async function* decryptPayload(loom: Registry, key: PayloadKey, payload: Chunks): Chunks {
  const cipher = payloadCipher(loom, key);
  const chunker = new Chunker(CHUNK_SIZE + TAG_SIZE);
  let index = 0;
  try {
    for await (const data of payload) {
      for (const chunk of chunker.take(data)) yield openChunk(cipher, chunk, index++, false);
    }
    yield openChunk(cipher, chunker.last(), index, true);
  } finally {
    cipher.destroy();
  }
}
