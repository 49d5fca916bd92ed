// Steps that several byte-oriented ciphers share. Bytes are counted from the highest of a word.

export const byteOf = (word: number, place: number): number => (word >>> (24 - 8 * place)) & 255;

/** Joins the shares of a word's four bytes, from a table of 256 words for each. */
export const lookUp = (table: Int32Array, word: number): number =>
  table[word >>> 24] ^
  table[256 | ((word >>> 16) & 255)] ^
  table[512 | ((word >>> 8) & 255)] ^
  table[768 | (word & 255)];

export const substitute = (box: Uint8Array, word: number): number =>
  (box[word >>> 24] << 24) | (box[(word >>> 16) & 255] << 16) | (box[(word >>> 8) & 255] << 8) | box[word & 255];
