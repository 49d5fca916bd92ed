// AES key wrap, with padding (RFC 5649) and without (RFC 3394).
import { createCipheriv, createDecipheriv } from 'node:crypto';
import type { CipherEngine } from '@cipherloom/core';
import { plain } from './openssl.ts';

/** The initial values that the RFCs set, which node:crypto wants stated. */
export const defaultWrapIv = (mode: string): Uint8Array =>
  mode === 'KWP' ? Uint8Array.of(0xa6, 0x59, 0x59, 0xa6) : new Uint8Array(8).fill(0xa6);

/** OpenSSL does all the work in `update`. */
export function wrapEngine(name: string, mode: string, key: Uint8Array): CipherEngine {
  const orDefault = (iv: Uint8Array): Uint8Array => (iv.length > 0 ? iv : defaultWrapIv(mode));
  return {
    encrypt: (input, iv) => plain(createCipheriv(name, key, orDefault(iv)).update(input)),
    decrypt(input, iv) {
      const context = createDecipheriv(name, key, orDefault(iv));
      try {
        return plain(context.update(input));
      } catch {
        return undefined;
      }
    },
  };
}
