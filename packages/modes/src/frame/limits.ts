import { CipherloomError } from '@cipherloom/core';

/** Stands for an absent IV or aad. Never returned to a caller. */
export const NOTHING: Uint8Array = /* @__PURE__ */ new Uint8Array();

/** Just under the 2 GiB that OpenSSL takes in one call. */
const MAX_HELD_BYTES = 2_000_000_000;

/** Room for padding or a tag, so that whatever was encrypted can be decrypted. */
const MAX_OVERHEAD = 256;

export function checkHeldSize(direction: 'encrypt' | 'decrypt', length: number): void {
  if (length <= MAX_HELD_BYTES + (direction === 'decrypt' ? MAX_OVERHEAD : 0)) return;
  throw new CipherloomError('LIMIT', `At most ${MAX_HELD_BYTES} bytes are held at once, got ${length}: split the data`);
}

export function checkMessageSize(name: string, length: number, max: number, why = ''): void {
  if (length > max)
    throw new CipherloomError('LIMIT', `${name} takes at most ${max} bytes in a message${why}, got ${length}`);
}

/** One message for bad padding and a bad tag, so that neither tells an attacker more. */
export function decryptionFailed(): never {
  throw new CipherloomError(
    'DECRYPTION_FAILED',
    'Decryption failed: the key, IV or settings are wrong, or the data is damaged',
  );
}
