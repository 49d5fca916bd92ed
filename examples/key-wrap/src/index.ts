// Key wrap (RFC 3394) over whichever block cipher the application hands in.
import { type BlockCipher, CipherloomError } from '@cipherloom/core';
import { checkBytes, concatBytes, equalBytes } from '@cipherloom/core/bytes';

const HALF = 8;
const PASSES = 6;

const checkValue = (): Uint8Array => new Uint8Array(HALF).fill(0xa6);

function checkArguments(cipher: BlockCipher, bytes: Uint8Array, what: string, shortest: number): void {
  if (cipher.blockSize !== 2 * HALF) {
    throw new CipherloomError(
      'UNSUPPORTED',
      `Key wrap needs 16-byte blocks, and ${cipher.name} has ${cipher.blockSize}`,
    );
  }
  checkBytes(bytes, what, 'INVALID_INPUT');
  if (bytes.length < shortest || bytes.length % HALF) {
    const rule = `a multiple of ${HALF} bytes, ${shortest} or more`;
    throw new CipherloomError('INVALID_INPUT', `${what} must be ${rule}, got ${bytes.length}`);
  }
}

/** `state` is the check value, then the key in pieces. Each step passes the check value and one piece through the cipher. */
function stir(cipher: BlockCipher, state: Uint8Array, wrapping: boolean): void {
  const pieces = state.length / HALF - 1;
  const block = new Uint8Array(2 * HALF);
  const view = new DataView(block.buffer);
  block.set(state.subarray(0, HALF));
  for (let done = 0; done < PASSES * pieces; done++) {
    const step = wrapping ? done + 1 : PASSES * pieces - done;
    const at = HALF * (1 + ((step - 1) % pieces));
    block.set(state.subarray(at, at + HALF), HALF);
    if (wrapping) cipher.encryptBlocks(block, block);
    view.setBigUint64(0, view.getBigUint64(0) ^ BigInt(step));
    if (!wrapping) cipher.decryptBlocks(block, block);
    state.set(block.subarray(HALF), at);
  }
  state.set(block.subarray(0, HALF));
  block.fill(0);
}

export function wrapKey(cipher: BlockCipher, key: Uint8Array): Uint8Array {
  checkArguments(cipher, key, 'The key to wrap', 2 * HALF);
  const state = concatBytes([checkValue(), key]);
  stir(cipher, state, true);
  return state;
}

export function unwrapKey(cipher: BlockCipher, wrapped: Uint8Array): Uint8Array {
  checkArguments(cipher, wrapped, 'The wrapped key', 3 * HALF);
  const state = new Uint8Array(wrapped);
  stir(cipher, state, false);
  const key = equalBytes(state.subarray(0, HALF), checkValue()) ? state.slice(HALF) : undefined;
  state.fill(0);
  if (key) return key;
  throw new CipherloomError('DECRYPTION_FAILED', 'The wrapping key is wrong, or the wrapped key was altered');
}
