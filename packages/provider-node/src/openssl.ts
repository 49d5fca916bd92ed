// A thin layer over node:crypto: contexts without padding, and results as plain bytes.
import { type Cipher, createCipheriv, createDecipheriv, type Decipher, getFips } from 'node:crypto';

export type Context = Cipher | Decipher;

export const inFipsMode = (): boolean => getFips?.() === 1;

/** Node's results own their memory, so a view loses only the Buffer methods. */
export const plain = (buffer: Buffer): Uint8Array => new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);

export function openContext(encrypting: boolean, name: string, key: Uint8Array, iv: Uint8Array | null): Context {
  return (encrypting ? createCipheriv : createDecipheriv)(name, key, iv).setAutoPadding(false);
}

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
