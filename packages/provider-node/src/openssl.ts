// A thin layer over node:crypto: contexts without padding, and results as plain bytes.
import {
  type Cipher,
  type CipherCCMOptions,
  createCipheriv,
  createDecipheriv,
  type Decipher,
  getFips,
} from 'node:crypto';

export type Context = Cipher | Decipher;

export const inFipsMode = (): boolean => getFips?.() === 1;

/** Node's results own their memory, so a view loses only the Buffer methods. */
export const plain = (buffer: Buffer): Uint8Array => new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);

/** By key length. Each is zero between calls. */
const keyBuffers: Uint8Array[] = [];

/**
 * V8 keeps a short new array on its own heap, and moving it out for OpenSSL costs a fifth of a short message.
 * So the key is handed over in a buffer that is outside already. OpenSSL expands it at once and does not look back.
 */
export function createContext(
  encrypting: boolean,
  name: string,
  key: Uint8Array,
  iv: Uint8Array | null,
  options?: CipherCCMOptions,
): Context {
  keyBuffers[key.length] ??= new Uint8Array(new ArrayBuffer(key.length));
  const buffer = keyBuffers[key.length];
  buffer.set(key);
  try {
    return (encrypting ? createCipheriv : createDecipheriv)(name, buffer, iv, options);
  } finally {
    buffer.fill(0);
  }
}

export const openContext = (encrypting: boolean, name: string, key: Uint8Array, iv: Uint8Array | null): Context =>
  createContext(encrypting, name, key, iv).setAutoPadding(false);

/** Ending a context makes OpenSSL wipe its key schedule now, not at garbage collection. */
export function closeContexts(...contexts: (Context | undefined)[]): void {
  for (const context of contexts) context?.final();
}

export const PIECE_BYTES = 65_536;

/**
 * Runs the input through a context into `output`, and returns how many bytes that gave.
 * Node allocates each result afresh. Small ones land on warm pages, where a large one would fault in new ones.
 */
export function updateInto(context: Context, input: Uint8Array, output: Uint8Array): number {
  let written = 0;
  for (let at = 0; at < input.length; at += PIECE_BYTES) {
    const piece = context.update(input.length > PIECE_BYTES ? input.subarray(at, at + PIECE_BYTES) : input);
    output.set(piece, written);
    written += piece.length;
  }
  return written;
}
