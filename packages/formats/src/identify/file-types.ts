// Files known by how they start, and some also by how they end.
import { latin1 } from '../encoding/text.ts';

export interface FileType {
  readonly name: string;
  /** Latin-1, at the very start. */
  readonly magic: string;
  /** Somewhere in the last bytes. */
  readonly trailer?: string;
  /** Whether it is text to its end, and so never turns to compressed data. */
  readonly isText?: boolean;
}

const FILE_TYPES: readonly FileType[] = [
  { name: 'a gzip file', magic: '\x1f\x8b\x08\x00\x00\x00\x00\x00' },
  { name: 'a gzip file', magic: '\x1f\x8b\x08\x00' },
  { name: 'a gzip file', magic: '\x1f\x8b\x08\x08' },
  { name: 'a ZIP or Office file', magic: 'PK\x03\x04', trailer: 'PK\x05\x06' },
  { name: 'a bzip2 file', magic: 'BZh91AY&SY' },
  { name: 'a bzip2 file', magic: 'BZh' },
  { name: 'an xz file', magic: '\xfd7zXZ\x00\x00', trailer: 'YZ' },
  { name: 'a Zstandard file', magic: '\x28\xb5\x2f\xfd' },
  { name: 'an LZ4 file', magic: '\x04\x22\x4d\x18' },
  { name: 'a 7-Zip file', magic: '7z\xbc\xaf\x27\x1c\x00' },
  { name: 'a RAR file', magic: 'Rar!\x1a\x07' },
  { name: 'zlib data', magic: '\x78\x9c' },
  { name: 'zlib data', magic: '\x78\xda' },
  { name: 'a PDF file', magic: '%PDF-', trailer: '%%EOF' },
  { name: 'a PNG image', magic: '\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR', trailer: 'IEND\xaeB`\x82' },
  { name: 'a JPEG image', magic: '\xff\xd8\xff\xe0\x00\x10JFIF\x00', trailer: '\xff\xd9' },
  { name: 'a JPEG image', magic: '\xff\xd8\xff', trailer: '\xff\xd9' },
  { name: 'a GIF image', magic: 'GIF8' },
  { name: 'a TIFF image', magic: 'II*\x00' },
  { name: 'a TIFF image', magic: 'MM\x00*' },
  { name: 'a WAV, AVI or WebP file', magic: 'RIFF' },
  ...['\x14', '\x18', '\x1c', '\x20'].map((size) => ({
    name: 'an MP4 or HEIF file',
    magic: `\x00\x00\x00${size}ftyp`,
  })),
  { name: 'a Matroska or WebM file', magic: '\x1a\x45\xdf\xa3' },
  { name: 'an MP3 file', magic: 'ID3' },
  { name: 'an Ogg file', magic: 'OggS\x00' },
  { name: 'a FLAC file', magic: 'fLaC' },
  { name: 'an SQLite database', magic: 'SQLite format 3\x00' },
  { name: 'a PostgreSQL dump', magic: 'PGDMP' },
  { name: 'an old Office file', magic: '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1' },
  { name: 'an ELF program', magic: '\x7fELF' },
  { name: 'a Windows program', magic: 'MZ\x90\x00' },
  { name: 'a serialized Java object', magic: '\xac\xed\x00\x05' },
  { name: "a string in Ruby's Marshal format, which the rails format unwraps", magic: '\x04\x08I"' },
  { name: 'a Java key store', magic: '\xfe\xed\xfe\xed' },
  { name: 'a DER key or certificate', magic: '\x30\x82' },
  { name: 'a PEM file', magic: '-----BEGIN ', isText: true },
  { name: 'XML', magic: '<?xml ', isText: true },
  { name: 'JSON', magic: '{"', isText: true },
  { name: 'text with a UTF-8 byte-order mark', magic: '\xef\xbb\xbf', isText: true },
  { name: 'UTF-16LE text', magic: '\xff\xfe', isText: true },
  { name: 'UTF-16BE text', magic: '\xfe\xff', isText: true },
  { name: 'another "Salted__" message', magic: 'Salted__' },
];

const LONGEST_MAGIC = 16;
const TRAILER_WINDOW = 32;
/** Of naming one type among all. */
const TYPE_COST = 6;

export function fileTypeOf(start: Uint8Array): FileType | undefined {
  const text = latin1(start.subarray(0, LONGEST_MAGIC));
  return FILE_TYPES.find(({ magic }) => text.startsWith(magic));
}

export const magicBits = ({ magic }: FileType): number => 8 * magic.length - TYPE_COST;

/** One file in 16 is taken to lack its trailer. */
export function trailerBits({ trailer }: FileType, plaintext: Uint8Array): number {
  if (!trailer) return 0;
  const found = latin1(plaintext.subarray(-TRAILER_WINDOW)).includes(trailer);
  return found ? 8 * trailer.length - Math.log2(TRAILER_WINDOW) - 0.1 : -4;
}
