// Key derivation in counter mode (NIST SP 800-108) over whichever MAC the application hands in.
import { CipherloomError, type Mac } from '@cipherloom/core';
import { checkBytes, concatBytes } from '@cipherloom/core/bytes';

const MAX_BYTES = 1024;

export interface Purpose {
  /** What the key is for. */
  readonly label: Uint8Array;
  /** Whom or which session it is for. */
  readonly context: Uint8Array;
  /** In bytes. */
  readonly length: number;
}

const bigEndian = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);

/** `mac` is a CMAC under the master key. It stays the caller's to destroy. */
export function deriveKey(mac: Mac, { label, context, length }: Purpose): Uint8Array<ArrayBuffer> {
  if (!mac.name.endsWith('-CMAC')) throw new CipherloomError('UNSUPPORTED', `deriveKey needs a CMAC, got ${mac.name}`);
  checkBytes(label, 'The label', 'INVALID_INPUT');
  checkBytes(context, 'The context', 'INVALID_INPUT');
  if (!Number.isInteger(length) || length < 1 || length > MAX_BYTES) {
    throw new CipherloomError('INVALID_INPUT', `The length must be 1 to ${MAX_BYTES} bytes, got ${length}`);
  }
  const purpose = concatBytes([label, Uint8Array.of(0), context, bigEndian(8 * length)]);
  const key = new Uint8Array(length);
  for (let at = 0, counter = 1; at < length; at += mac.tagLength, counter++) {
    const tag = mac.compute(concatBytes([bigEndian(counter), purpose]));
    key.set(tag.subarray(0, length - at), at);
    tag.fill(0);
  }
  return key;
}
