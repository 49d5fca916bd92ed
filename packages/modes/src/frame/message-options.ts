// Checks of a message's IV, offset and output.
import { type CipherDescription, CipherloomError, type Direction } from '@cipherloom/core';
import { checkBytes, listSizes } from '@cipherloom/core/bytes';
import { NOTHING } from './limits.ts';
import { shown } from './options.ts';

export interface IvRange {
  readonly min: number;
  readonly max: number;
  readonly optional?: boolean;
}

function acceptsIv({ ivSize, ivSizes }: CipherDescription, range: IvRange | undefined, iv?: Uint8Array): boolean {
  const length = iv?.length ?? 0;
  if (!iv && !(range?.optional ?? ivSize === 0)) return false;
  if (range) return length >= range.min && length <= range.max;
  return ivSizes ? ivSizes.includes(length) : length === ivSize;
}

function wantedIv({ ivSize, ivSizes = [ivSize] }: CipherDescription, range: IvRange | undefined): string {
  if (range && range.min < range.max) return `an IV of ${range.min} to ${range.max} bytes, usually ${ivSize}`;
  const sizes = (range ? [range.min] : ivSizes).filter((size) => size > 0);
  if (sizes.length === 0) return 'no IV';
  return `an IV of ${listSizes(sizes)} bytes${ivSize === 0 ? ', or none' : ''}`;
}

/** The message's IV, which is empty where it may be left out and was. */
export function checkIv(description: CipherDescription, range: IvRange | undefined, given?: Uint8Array): Uint8Array {
  const iv = given ?? undefined;
  if (iv !== undefined) checkBytes(iv, 'The IV', 'INVALID_IV');
  if (acceptsIv(description, range, iv)) return iv ?? NOTHING;
  const got = iv ? `${iv.length} bytes` : 'none';
  throw new CipherloomError('INVALID_IV', `${description.name} takes ${wantedIv(description, range)}, got ${got}`);
}

export function checkOffset({ name }: CipherDescription, takesOffset: boolean | undefined, offset: number): void {
  if (!Number.isSafeInteger(offset) || offset < 0) {
    throw new CipherloomError('INVALID_INPUT', `The offset is a whole number of bytes from 0, got ${shown(offset)}`);
  }
  if (offset === 0 || takesOffset) return;
  throw new CipherloomError(
    'UNSUPPORTED',
    `${name} cannot start at an offset: only CTR without padding and the bare stream ciphers can`,
  );
}

const overlap = (a: Uint8Array, b: Uint8Array): boolean =>
  a.buffer === b.buffer && a.byteOffset < b.byteOffset + b.length && b.byteOffset < a.byteOffset + a.length;

/**
 * Whether an engine may write into `output` as it goes. Otherwise the result is made elsewhere and copied, so that
 * nothing is overwritten before it is read, and a failed decryption does not cost the caller its ciphertext.
 */
export function isSafeToWriteEarly(
  { authenticated, padding = 'none' }: CipherDescription,
  direction: Direction,
  output: Uint8Array,
  data: Uint8Array,
  otherInputs: readonly Uint8Array[],
): boolean {
  if (otherInputs.some((input) => overlap(input, output))) return false;
  if (!overlap(data, output)) return true;
  const canFail = direction === 'decrypt' && padding !== 'none';
  return !authenticated && !canFail && data.byteOffset === output.byteOffset;
}

/** The first `length` bytes of the caller's buffer, if there is one and it has that many. */
export const roomIn = (output: Uint8Array | undefined, length: number): Uint8Array | undefined =>
  output && output.length >= length ? new Uint8Array(output.buffer, output.byteOffset, length) : undefined;
