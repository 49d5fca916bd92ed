// The base64url of a long ciphertext, with rests for the event loop.
import { yieldIfDue } from '@cipherloom/digest';
import { base64url, bytesIn, digitsFor } from '../../encoding/strict-base64.ts';

/** Whole groups, so that the pieces can be joined. */
const PIECE_BYTES = 3 * 2 ** 14;
const PIECE_DIGITS = 4 * 2 ** 14;

export async function writePaced(data: Uint8Array, digits: Uint8Array): Promise<void> {
  for (let at = 0; at < data.length; at += PIECE_BYTES) {
    base64url.write(data, at, Math.min(at + PIECE_BYTES, data.length), digits, digitsFor(at));
    await yieldIfDue();
  }
}

/** False if the digits spell no bytes. */
export async function readPaced(digits: Uint8Array, data: Uint8Array): Promise<boolean> {
  for (let at = 0; at < digits.length; at += PIECE_DIGITS) {
    if (!base64url.read(digits, at, Math.min(at + PIECE_DIGITS, digits.length), data, bytesIn(at))) return false;
    await yieldIfDue();
  }
  return true;
}
