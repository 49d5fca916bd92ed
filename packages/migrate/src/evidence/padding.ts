// What padding says about a result.
import type { Safeguards } from '@cipherloom/formats/internal';
import { asUtf8, isControl, isText, startsCharacter } from './text.ts';

/** Each padding byte that had to have its value. */
export function paddingBits({ padding, blockSize }: Safeguards, length: number): number {
  const gap = blockSize - (length % blockSize);
  if (padding === 'none' || padding === 'iso10126') return 0;
  return 8 * (padding === 'zero' ? gap % blockSize : gap);
}

/** Under these, decrypting succeeds on data that was padded in another way, and leaves that padding in the result. */
export const canKeepPadding = ({ padding, blockSize }: Safeguards): boolean =>
  blockSize > 1 && ['zero', 'zero-always', 'space', 'none'].includes(padding);

/** A run this long is not the chance end of binary data. */
export const TELLING_RUN = 4;

const TITLES = { pkcs7: 'PKCS#7', x923: 'ANSI X9.23', iso10126: 'ISO 10126', iso7816: 'ISO 7816' };

export interface KeptPadding {
  readonly name: keyof typeof TITLES;
  /** How many of its bytes are in the result. */
  readonly run: number;
}

const MARKER = 0x80;
/** Random bytes are seldom text for so long. */
const TELLING_TEXT = 16;

const needsPadding = ({ mode }: Safeguards): boolean => /^(ECB|P?CBC)$/.test(mode);

/** The end of a text may start inside a character. */
const fromWholeCharacter = (utf8: Uint8Array): Uint8Array =>
  utf8.subarray(Math.max(0, utf8.findIndex(startsCharacter)));

function asUtf16(utf8: Uint8Array): Uint8Array {
  const units = (asUtf8(fromWholeCharacter(utf8)) ?? '').split('').map((unit) => unit.charCodeAt(0));
  return Uint8Array.from(units.flatMap((unit) => [unit & 255, unit >> 8]));
}

const isLineSpace = (byte: number): boolean => byte >= 9 && byte <= 13;

/** Random filler shows only where it follows text, and is none itself. */
function isRandomFiller(before: Uint8Array, padding: Uint8Array): boolean {
  const text = fromWholeCharacter(before);
  if (text.length < TELLING_TEXT || !isText(text) || isText(padding)) return false;
  // Text has control characters too: a colour code, or a form feed at its end.
  return padding.some(isControl) && (!isLineSpace(padding.length) || asUtf8(padding) === undefined);
}

/** The paddings whose last byte is their length. */
function countedPadding(bytes: Uint8Array, safeguards: Safeguards): KeptPadding | undefined {
  const run = bytes[bytes.length - 1];
  if (!(run > 0 && run <= Math.min(safeguards.blockSize, bytes.length))) return undefined;
  const filler = bytes.subarray(-run, -1);
  if (filler.every((byte) => byte === run)) return { name: 'pkcs7', run };
  if (filler.every((byte) => byte === 0)) return { name: 'x923', run };
  if (safeguards.transcoded || !isRandomFiller(bytes.subarray(0, -run), bytes.subarray(-run))) return undefined;
  return { name: 'iso10126', run };
}

/** With its zeros. Without them it is one byte, which `endsInMarker` finds. */
function markedPadding(bytes: Uint8Array, { blockSize }: Safeguards): KeptPadding | undefined {
  const at = bytes.findLastIndex((byte) => byte !== 0);
  const run = bytes.length - at;
  return bytes[at] === MARKER && run > 1 && run <= blockSize ? { name: 'iso7816', run } : undefined;
}

/** The padding that a result ends with. `end` is its last bytes, or all of it. */
export function keptPadding(safeguards: Safeguards, end: Uint8Array, length: number): KeptPadding | undefined {
  const { blockSize, transcoded } = safeguards;
  if (!canKeepPadding(safeguards) || (!transcoded && length % blockSize !== 0)) return undefined;
  const bytes = transcoded ? asUtf16(end) : end;
  const found = countedPadding(bytes, safeguards) ?? markedPadding(bytes, safeguards);
  // UTF-16 leaves an even gap. An odd one is half of a letter such as ł.
  if (!found || (transcoded && found.run % 2 !== 0)) return undefined;
  // A stream mode needs no padding, so there anything but a long run of PKCS#7 is more likely data.
  return needsPadding(safeguards) || (found.name === 'pkcs7' && found.run >= TELLING_RUN) ? found : undefined;
}

/**
 * Whether a result ends in the one byte that is left of ISO 7816 padding when zeros are removed. That byte is also
 * the euro sign of Windows-1252, and ends many UTF-8 letters.
 */
export function endsInMarker(safeguards: Safeguards, end: Uint8Array, length: number): boolean {
  if (end[end.length - 1] !== MARKER || !canKeepPadding(safeguards) || !needsPadding(safeguards)) return false;
  const { padding, blockSize, transcoded } = safeguards;
  if (transcoded || (!padding.startsWith('zero') && length % blockSize !== 0)) return false;
  return asUtf8(length > end.length ? fromWholeCharacter(end) : end) === undefined;
}

/** The same after UTF-8 text, which binary data and most legacy text are not. */
export const endsInTextAndMarker = (safeguards: Safeguards, end: Uint8Array, length: number): boolean =>
  endsInMarker(safeguards, end, length) && isText(fromWholeCharacter(end.subarray(0, -1)));

export const describePadding = (name: KeptPadding['name']): string => `${TITLES[name]} padding`;

const KEPT = 'which this recipe would keep as data';

export const keptPaddingMessage = (name: KeptPadding['name']): string =>
  `The result ends in ${describePadding(name)}, ${KEPT}: set \`padding: '${name}'\``;

export const isAboutKeptPadding = ({ message }: Error): boolean => message.includes(KEPT);

export const PADDING_IS_DATA = 'If those bytes are data, state the `padding` and add `trustPassword`.';
