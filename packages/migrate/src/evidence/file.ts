// Whether a decrypted file can be told from the noise that a wrong password gives.
import { constants, gunzipSync } from 'node:zlib';
import type { Safeguards } from '@cipherloom/formats/internal';
import { badInput } from '../errors.ts';
import { paddingBits } from './padding.ts';
import {
  BITS_PER_TEXT_BYTE,
  CONVINCING,
  isText,
  legacyTextBits,
  startsCharacter,
  TRUST_ADVICE,
  wideTextBits,
} from './text.ts';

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

/** For a piece of a file, whose ends may split a character. */
const isPieceOfText = (piece: Buffer): boolean =>
  isText(piece.subarray(piece.findIndex(startsCharacter), piece.findLastIndex(startsCharacter)));

export interface FileEnds {
  readonly start: Buffer;
  readonly end: Buffer;
  readonly length: number;
}

function fileBits(safeguards: Safeguards, { start, length }: FileEnds, text: boolean): number {
  if (safeguards.transcoded) {
    const wide = start.toString();
    return wideTextBits(wide) + (start.length === length ? paddingBits(safeguards, 2 * wide.length) : 0);
  }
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
    throw badInput('The result is text with a garbled start, as a wrong IV gives', TRUST_ADVICE);
  }
  if (fileBits(safeguards, file, text) >= CONVINCING) return;
  throw badInput(
    'The result cannot be told from the noise that a wrong password or recipe gives, and this format has no tag',
    TRUST_ADVICE,
  );
}
