// RFC 7292, appendix B, with SHA-1. Java and Windows protect PKCS#8 keys with it.
import { concatBytes } from '@cipherloom/core/bytes';
import { type KdfOptions, pbkdf1 } from '@cipherloom/digest';

const BLOCK_SIZE = 64;
const HASH_SIZE = 20;
const PURPOSES = { key: 1, iv: 2 };

const repeatTo = (length: number, bytes: Uint8Array): Uint8Array =>
  Uint8Array.from({ length }, (_, at) => bytes[at % bytes.length]);

const fillBlocks = (bytes: Uint8Array): Uint8Array =>
  repeatTo(BLOCK_SIZE * Math.ceil(bytes.length / BLOCK_SIZE), bytes);

/** Adds `addend` and 1 to each block, as big-endian numbers. */
function addToBlocks(blocks: Uint8Array, addend: Uint8Array): void {
  for (let start = 0; start < blocks.length; start += BLOCK_SIZE) {
    for (let at = BLOCK_SIZE - 1, carry = 1; at >= 0; at--, carry >>= 8) {
      carry += blocks[start + at] + addend[at];
      blocks[start + at] = carry;
    }
  }
}

export function pkcs12Kdf(
  purpose: 'key' | 'iv',
  passphrase: Uint8Array,
  salt: Uint8Array,
  { iterations, length }: KdfOptions,
): Uint8Array {
  const utf16 = Buffer.from(`${new TextDecoder().decode(passphrase)}\0`, 'utf16le').swap16();
  const prefix = new Uint8Array(BLOCK_SIZE).fill(PURPOSES[purpose]);
  const state = concatBytes([fillBlocks(salt), fillBlocks(utf16)]);
  const derived = new Uint8Array(length);
  for (let at = 0; at < length; at += HASH_SIZE) {
    // PBKDF1 is the same repeated hash of two joined inputs.
    const part = pbkdf1('sha1', prefix, state, { iterations, length: HASH_SIZE });
    derived.set(part.subarray(0, length - at), at);
    addToBlocks(state, repeatTo(BLOCK_SIZE, part));
  }
  return derived;
}
