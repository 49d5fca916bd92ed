// A thin layer over node:crypto: contexts without padding, and results as plain bytes.
import { type Cipher, type CipherGCMOptions, createCipheriv, createDecipheriv, type Decipher } from 'node:crypto';

export type Context = Cipher | Decipher;

/** Node's results own their memory, so a view loses only the Buffer methods. */
export const plain = (buffer: Buffer): Uint8Array => new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);

export function openContext(encrypting: boolean, name: string, key: Uint8Array, iv: Uint8Array | null): Context {
  return (encrypting ? createCipheriv : createDecipheriv)(name, key, iv).setAutoPadding(false);
}

/** Ending a context makes OpenSSL wipe its key schedule now, not at garbage collection. */
export function closeContexts(...contexts: (Context | undefined)[]): void {
  for (const context of contexts) context?.final();
}

export function canCreate(name: string, keySize: number, ivSize: number, authTagLength: number | undefined): boolean {
  // XTS refuses a key whose halves are equal.
  const key = new Uint8Array(keySize).fill(1, 0, 1);
  try {
    createCipheriv(name, key, new Uint8Array(ivSize), { authTagLength } as CipherGCMOptions);
    return true;
  } catch {
    return false;
  }
}
