// Runs a cipher on a message's parts, where the layout may keep the tag apart from the ciphertext.
import { type Cipher, CipherloomError, type FullCipher, type MessageOptions } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import type { Parts } from '../layout/layout.ts';

/** WebCrypto serves GCM only to the asynchronous calls, which have the tag at the end. Other modes know their own place. */
const isGcm = ({ description }: Cipher): boolean => description.mode === 'GCM';

/** The caller's own registry may return plain ciphers. */
function asFull(cipher: Cipher): FullCipher {
  if ('decryptDetached' in cipher) return cipher as FullCipher;
  const { name } = cipher.description;
  throw new CipherloomError('UNSUPPORTED', `This loom cannot keep the tag of ${name} apart: use one from createLoom`);
}

export async function seal(
  cipher: Cipher,
  data: Uint8Array,
  options: MessageOptions,
  tagApart: boolean,
): Promise<Parts> {
  if (tagApart && !isGcm(cipher)) return { ...asFull(cipher).encryptDetached(data, options) };
  const sealed = await cipher.encryptAsync(data, options);
  if (!tagApart) return { ciphertext: sealed };
  const tagAt = sealed.length - (cipher.description.tagLength ?? 0);
  return { ciphertext: sealed.subarray(0, tagAt), tag: sealed.subarray(tagAt) };
}

export function open(
  cipher: Cipher,
  { ciphertext, tag }: Parts,
  options: MessageOptions,
): Uint8Array | Promise<Uint8Array> {
  if (!tag) return cipher.decryptAsync(ciphertext, options);
  if (isGcm(cipher)) return cipher.decryptAsync(concatBytes([ciphertext, tag]), options);
  return asFull(cipher).decryptDetached(ciphertext, tag, options);
}
