import { multiply } from '../../support/field.ts';
import { readLittle, rotateRight } from '../../support/words.ts';
import { INVERSE, MODULUS, rijndaelBox, rijndaelTables } from './tables.ts';

export const rijndaelRounds = (keySize: number, blockSize: number): number => Math.max(keySize, blockSize) / 4 + 6;

const substitute = (box: Uint8Array, x: number): number =>
  box[x & 255] | (box[(x >>> 8) & 255] << 8) | (box[(x >>> 16) & 255] << 16) | (box[x >>> 24] << 24);

/** A column from the first row of `a`, the second of `b` and so on, through the set of tables at `set`. */
export const column = (tables: Int32Array, set: number, a: number, b: number, c: number, d: number): number =>
  tables[set + (a & 255)] ^
  tables[set + 256 + ((b >>> 8) & 255)] ^
  (tables[set + 512 + ((c >>> 16) & 255)] ^ tables[set + 768 + (d >>> 24)]);

/**
 * The round keys as little-endian columns, then those of the equivalent inverse cipher. Decryption takes
 * columns in the order 0, n - 1, n - 2 and so on: rows then shift the same way in both directions.
 */
export function rijndaelSchedule(key: Uint8Array, blockSize: number): Int32Array {
  const box = rijndaelBox();
  const tables = rijndaelTables();
  const columns = blockSize >> 2;
  const keyWords = key.length >> 2;
  const count = columns * (rijndaelRounds(key.length, blockSize) + 1);
  const keys = new Int32Array(2 * count);
  for (let k = 0; k < keyWords; k++) keys[k] = readLittle(key, 4 * k);
  for (let k = keyWords, constant = 1; k < count; k++) {
    let word = keys[k - 1];
    if (k % keyWords === 0) {
      word = substitute(box, rotateRight(word, 8)) ^ constant;
      constant = multiply(constant, 2, MODULUS);
    } else if (keyWords > 6 && k % keyWords === 4) {
      word = substitute(box, word);
    }
    keys[k] = keys[k - keyWords] ^ word;
  }

  for (let round = 0; round < count; round += columns) {
    const mixes = round > 0 && round < count - columns;
    for (let at = 0; at < columns; at++) {
      const word = keys[count - columns - round + (at && columns - at)];
      // The tables undo an S-box before they mix, so one is applied first.
      const boxed = substitute(box, word);
      keys[count + round + at] = mixes ? column(tables, INVERSE, boxed, boxed, boxed, boxed) : word;
    }
  }
  return keys;
}
