// Without a tag, a wrong password gives random bytes and often no error. This weighs a result against that chance.
// Evidence is in bits: random bytes reach n bits about once in 2^n tries, or less.
import { isUtf8 } from 'node:buffer';
import { constants, gunzipSync } from 'node:zlib';
import type { Safeguards } from '@cipherloom/formats/internal';
import { CommandError } from '../errors.ts';
import { ValueError } from '../tables/table.ts';

/** One in a million. */
const CONVINCING = 20;
/** Random bytes stay valid UTF-8 without control characters with a chance of 0.47 for each. */
const BITS_PER_TEXT_BYTE = 1.1;

const TRUST_ADVICE = 'If you have checked with cipherloom decrypt that it is right, add --trust-password.';

const isControl = (byte: number): boolean => (byte < 32 && byte !== 9 && byte !== 10 && byte !== 13) || byte === 127;

function isText(bytes: Uint8Array): boolean {
  let all = 0;
  for (const byte of bytes) {
    if (isControl(byte)) return false;
    all |= byte;
  }
  return all < 128 || isUtf8(bytes);
}

/** Each padding byte that had to have its value. */
function paddingBits({ padding, blockSize }: Safeguards, length: number): number {
  const gap = blockSize - (length % blockSize);
  if (padding === 'none' || padding === 'iso10126') return 0;
  return 8 * (padding === 'zero' ? gap % blockSize : gap);
}

/** As UTF-16, an ASCII character is 98 of 65,536 values, and here it is given half the probability. */
function wideTextBits(safeguards: Safeguards, text: string, isWhole: boolean): number {
  const ascii = text.replace(/[^\t\n\r -~]/g, '').length;
  return 8.3 * ascii - (text.length - ascii) + (isWhole ? paddingBits(safeguards, 2 * text.length) : 0);
}

/** Text in a legacy code page, taken as nine parts ASCII to one of other letters. */
const legacyTextBits = (bytes: Uint8Array): number =>
  bytes.reduce((bits, byte) => bits + (isControl(byte) ? -Infinity : byte < 128 ? 1.2 : -2.4), 0);

/** Collects the evidence of a column's values. Each must be text, and together they must be convincing. */
export class ColumnEvidence {
  readonly #safeguards: Safeguards;
  readonly #seen = new Set<string>();
  #best = 0;
  #sum = 0;

  constructor(safeguards: Safeguards) {
    this.#safeguards = safeguards;
  }

  add(plaintext: Uint8Array): void {
    const bits = this.#weigh(plaintext);
    this.#best = Math.max(this.#best, bits);
    if (this.#sum >= CONVINCING) return;
    // Equal values prove nothing new, and values under one keystream look right or wrong together.
    const { salted, padding } = this.#safeguards;
    const content = Buffer.from(plaintext).toString('latin1');
    if (bits <= 0 || this.#seen.has(content) || (!salted && padding === 'none')) return;
    this.#seen.add(content);
    this.#sum += bits;
  }

  /** Where some values failed, those that passed may be the lucky ones among many tries. */
  check(passed: number, failed: number): void {
    const bits = failed > 0 ? this.#best - Math.log2(passed + failed) : Math.max(this.#best, this.#sum);
    if (passed === 0 || bits >= CONVINCING) return;
    throw new CommandError('The values are too short to show that the password is right', TRUST_ADVICE);
  }

  #weigh(plaintext: Uint8Array): number {
    const safeguards = this.#safeguards;
    const padding = paddingBits(safeguards, plaintext.length);
    if (isText(plaintext)) {
      if (safeguards.transcoded) return wideTextBits(safeguards, Buffer.from(plaintext).toString(), true);
      return BITS_PER_TEXT_BYTE * plaintext.length + padding;
    }
    const bits = legacyTextBits(plaintext) + padding;
    if (bits >= CONVINCING) return bits;
    throw new ValueError('The result is not text: the password or recipe is wrong, or binary needs --trust-password');
  }
}

/** How compressed files start, as Latin-1, and for some how they end. Other files show in their byte counts. */
const FILE_TYPES: readonly (readonly [start: string, end?: string])[] = [
  ['PK\x03\x04', 'PK\x05\x06'],
  ['\x89PNG', 'IEND'],
  ['%PDF-', '%%EOF'],
  ...['\x1f\x8b\x08', 'BZh9', '\xfd7zXZ', '\x28\xb5\x2f\xfd', '7z\xbc\xaf', 'Rar!', '\x04\x22\x4d\x18', '\xff\xd8\xff']
    .concat('GIF8', 'RIFF', 'OggS', 'fLaC', 'ID3\x03', 'ID3\x04', '\x1a\x45\xdf\xa3', 'wOF2')
    .map((start) => [start] as const),
];

/** Stored blocks are copied unchecked, so only a checksum or real compression shows anything. */
function inflates({ start, length }: FileEnds): boolean {
  const isWhole = start.length === length;
  try {
    const content = gunzipSync(start, isWhole ? {} : { finishFlush: constants.Z_SYNC_FLUSH });
    return isWhole || content.length > start.length;
  } catch {
    return false;
  }
}

function isKnownType({ mode, padding }: Safeguards, file: FileEnds): boolean {
  const [start, end] = [file.start.toString('latin1', 0, 16), file.end.toString('latin1')];
  const type = FILE_TYPES.find(([opens, closes = '']) => start.startsWith(opens) && end.includes(closes));
  if (type?.[1]) return true;
  // These modes can agree on the first block and on nothing after it, and there is no padding to tell them apart.
  if (/^(CFB|OFB|CTR)/.test(mode) && padding === 'none') return inflates(file);
  return type !== undefined || start.startsWith('ftyp', 4);
}

/** How much better than chance the counts so far predict each byte. */
function unevennessBits(sample: Uint8Array): number {
  const PRIOR = 4;
  const counts = new Uint32Array(256);
  return sample.reduce((bits, byte, seen) => bits + Math.log2((counts[byte]++ + PRIOR) / (seen / 256 + PRIOR)), 0);
}

/** In ECB, blocks that repeat do so under any key, so each counts once. */
function distinctPart(sample: Buffer, { mode, blockSize }: Safeguards): Buffer {
  if (mode !== 'ECB') return sample;
  const blocks = new Set<string>();
  for (let at = 0; at < sample.length; at += blockSize) blocks.add(sample.toString('latin1', at, at + blockSize));
  return Buffer.from([...blocks].join(''), 'latin1');
}

const startsCharacter = (byte: number): boolean => byte >> 6 !== 2;

/** For a piece of a file, whose ends may split a character. */
const isPieceOfText = (piece: Buffer): boolean =>
  isText(piece.subarray(piece.findIndex(startsCharacter), piece.findLastIndex(startsCharacter)));

export interface FileEnds {
  readonly start: Buffer;
  readonly end: Buffer;
  readonly length: number;
}

function fileBits(safeguards: Safeguards, { start, length }: FileEnds, text: boolean): number {
  if (safeguards.transcoded) return wideTextBits(safeguards, start.toString(), start.length === length);
  const sample = distinctPart(start, safeguards);
  const content = text ? BITS_PER_TEXT_BYTE * sample.length : Math.max(legacyTextBits(sample), unevennessBits(sample));
  // Padding speaks only for the last block, so it cannot make up for noise before it.
  return content + (text || content > 0 ? paddingBits(safeguards, length) : 0);
}

export function checkFile(safeguards: Safeguards, file: FileEnds): void {
  if (isKnownType(safeguards, file)) return;
  const { start, length } = file;
  const text = start.length === length ? isText(start) : isPieceOfText(start);
  const [firstBlock, rest] = [start.subarray(0, safeguards.blockSize), start.subarray(safeguards.blockSize)];
  if (!text && rest.length >= 20 && isPieceOfText(rest) && legacyTextBits(firstBlock) < 0) {
    throw new CommandError('The result is text with a garbled start, as a wrong IV gives', TRUST_ADVICE);
  }
  if (fileBits(safeguards, file, text) >= CONVINCING) return;
  throw new CommandError(
    'The result cannot be told from the noise that a wrong password or recipe gives, and this format has no tag',
    TRUST_ADVICE,
  );
}
