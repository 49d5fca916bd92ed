// What padding says about a result.
import type { Safeguards } from '@cipherloom/formats/internal';
import { asUtf8, startsCharacter } from './text.ts';

/** Each padding byte that had to have its value. */
export function paddingBits({ padding, blockSize }: Safeguards, length: number): number {
  const gap = blockSize - (length % blockSize);
  if (padding === 'none' || padding === 'iso10126') return 0;
  return 8 * (padding === 'zero' ? gap % blockSize : gap);
}

/** Under these, decrypting succeeds on data that was padded with PKCS#7, and leaves that padding in the result. */
export const canKeepPadding = ({ padding, blockSize }: Safeguards): boolean =>
  blockSize > 1 && ['zero', 'zero-always', 'space', 'none'].includes(padding);

/** A run this long is not the chance end of binary data. */
export const TELLING_RUN = 4;

/** For the end of a text, which may start inside a character. */
function asUtf16(utf8: Uint8Array): Uint8Array {
  const firstWhole = utf8.findIndex(startsCharacter);
  const units = (asUtf8(utf8.subarray(Math.max(0, firstWhole))) ?? '').split('').map((unit) => unit.charCodeAt(0));
  return Uint8Array.from(units.flatMap((unit) => [unit & 255, unit >> 8]));
}

/** How many bytes of PKCS#7 padding a result ends with. `end` is its last bytes, or all of it. */
export function keptPadding(safeguards: Safeguards, end: Uint8Array, length: number): number {
  if (!canKeepPadding(safeguards)) return 0;
  const { blockSize, transcoded, mode } = safeguards;
  const bytes = transcoded ? asUtf16(end) : end;
  const run = bytes[bytes.length - 1];
  if (!(run <= Math.min(blockSize, bytes.length)) || (!transcoded && length % blockSize !== 0)) return 0;
  // A stream mode needs no padding, so there a short run is more likely data.
  if (!/^(ECB|P?CBC)$/.test(mode) && run < TELLING_RUN) return 0;
  return bytes.subarray(bytes.length - run).every((byte) => byte === run) ? run : 0;
}

export const KEPT_PADDING =
  "The result ends in PKCS#7 padding, which this recipe would keep as data: set `padding: 'pkcs7'`";
