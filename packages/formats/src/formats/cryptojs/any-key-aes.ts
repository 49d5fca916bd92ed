// AES as crypto-js runs it, which is with a key of any size. For 16, 24 and 32 bytes this is FIPS 197.
// For other sizes the standard's formulas are simply carried on, with a size in words that may be a fraction.
// Tables are looked up by secret index, so timing can leak the key.

/** Works in place on four big-endian words. A word that is missing counts as zero. */
export interface WordCipher {
  encryptBlock(words: number[], offset: number): void;
  decryptBlock(words: number[], offset: number): void;
}

interface Direction {
  readonly box: Uint8Array;
  /** What a byte adds to its column in one round: 256 words for each of the four rows. */
  readonly mixed: Int32Array;
}

/** The schedule has these ten and no more: a key under 16 bytes runs past them, and gets zeros. */
const ROUND_CONSTANTS = [0, 0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0x1b, 0x36];

const double = (byte: number): number => (byte << 1) ^ (byte & 0x80 ? 0x11b : 0);
const times = (byte: number, factor: number): number =>
  factor && (factor & 1 ? byte : 0) ^ times(double(byte), factor >> 1);

function direction(box: Uint8Array, factors: readonly number[]): Direction {
  const mixed = new Int32Array(1024);
  box.forEach((byte, at) => {
    const column = factors.reduce((word, factor) => (word << 8) | times(byte, factor), 0);
    for (let row = 0; row < 4; row++) mixed[256 * row + at] = (column >>> (8 * row)) | (column << (32 - 8 * row));
  });
  return { box, mixed };
}

let directions: readonly [forward: Direction, inverse: Direction] | undefined;

function buildDirections(): readonly [Direction, Direction] {
  const powers = [1];
  while (powers.length < 256) powers.push(times(powers[powers.length - 1], 3));
  const box = new Uint8Array(256).fill(0x63);
  const inverseBox = new Uint8Array(256);
  for (let exponent = 0; exponent < 255; exponent++) {
    const inverse = powers[255 - exponent];
    const spread = inverse ^ (inverse << 1) ^ (inverse << 2) ^ (inverse << 3) ^ (inverse << 4);
    box[powers[exponent]] ^= spread ^ (spread >> 8);
    inverseBox[box[powers[exponent]]] = powers[exponent];
  }
  return [direction(box, [2, 1, 1, 3]), direction(inverseBox, [14, 9, 13, 11])];
}

/** A column from the first row of `a`, the second of `b` and so on. */
const substitute = (box: Uint8Array, a: number, b: number, c: number, d: number): number =>
  (box[a >>> 24] << 24) | (box[(b >>> 16) & 255] << 16) | (box[(c >>> 8) & 255] << 8) | box[d & 255];

const mix = (mixed: Int32Array, a: number, b: number, c: number, d: number): number =>
  mixed[a >>> 24] ^ mixed[256 + ((b >>> 16) & 255)] ^ mixed[512 + ((c >>> 8) & 255)] ^ mixed[768 + (d & 255)];

/** Round keys past the end of the schedule are zero, and so is a word at a fractional index. */
function expandKey(box: Uint8Array, key: readonly number[], size: number, rounds: number): Int32Array {
  const keys = new Int32Array(4 * (rounds + 1));
  for (let at = 0; at < 4 * (size + 7); at++) {
    if (at < size) {
      keys[at] = key[at];
      continue;
    }
    let word = keys[at - 1];
    if (!(at % size)) {
      word = (word << 8) | (word >>> 24);
      word = substitute(box, word, word, word, word) ^ (ROUND_CONSTANTS[Math.floor(at / size)] << 24);
    } else if (size > 6 && at % size === 4) {
      word = substitute(box, word, word, word, word);
    }
    keys[at] = keys[at - size] ^ word;
  }
  return keys;
}

/** The keys of the equivalent inverse cipher, counted back from `end`, with columns in the order 0, 3, 2, 1. */
function invertKeys(keys: Int32Array, end: number, [{ box }, { mixed }]: readonly [Direction, Direction]): Int32Array {
  const inverted = new Int32Array(keys.length);
  for (let at = 0; at < end; at++) {
    const word = keys[end - at - (at % 4 ? 0 : 4)];
    // The tables undo an S-box before they mix, so one is applied first.
    const boxed = substitute(box, word, word, word, word);
    inverted[at] = at < 4 || end - at <= 4 ? word : mix(mixed, boxed, boxed, boxed, boxed);
  }
  return inverted;
}

/** `second` is where the second column lies: with 3 for 1, the rows of decryption shift the same way as encryption's. */
function run({ box, mixed }: Direction, keys: Int32Array, second: 1 | 3, words: number[], offset: number): void {
  const last = keys.length - 4;
  let a = words[offset] ^ keys[0];
  let b = words[offset + second] ^ keys[1];
  let c = words[offset + 2] ^ keys[2];
  let d = words[offset + 4 - second] ^ keys[3];
  for (let at = 4; at < last; at += 4) {
    const nextA = mix(mixed, a, b, c, d) ^ keys[at];
    const nextB = mix(mixed, b, c, d, a) ^ keys[at + 1];
    const nextC = mix(mixed, c, d, a, b) ^ keys[at + 2];
    d = mix(mixed, d, a, b, c) ^ keys[at + 3];
    a = nextA;
    b = nextB;
    c = nextC;
  }
  words[offset] = substitute(box, a, b, c, d) ^ keys[last];
  words[offset + second] = substitute(box, b, c, d, a) ^ keys[last + 1];
  words[offset + 2] = substitute(box, c, d, a, b) ^ keys[last + 2];
  words[offset + 4 - second] = substitute(box, d, a, b, c) ^ keys[last + 3];
}

/**
 * `length` is the key's, in bytes. Unless that is a multiple of 4, crypto-js cannot decrypt what it encrypted:
 * `decryption` chooses between its bytes and the true inverse.
 */
export function anyKeyAes(
  key: readonly number[],
  length: number,
  decryption: 'inverse' | 'as-crypto-js',
): WordCipher & { destroy(): void } {
  directions ??= buildDirections();
  const both = directions;
  const size = length / 4;
  const keys = expandKey(both[0].box, key, size, size > -5 ? Math.ceil(size + 6) : 1);
  let inverted: Int32Array | undefined;
  return {
    encryptBlock: (words, offset) => run(both[0], keys, 1, words, offset),
    decryptBlock(words, offset) {
      inverted ??= invertKeys(keys, decryption === 'inverse' ? keys.length : 4 * (size + 7), both);
      run(both[1], inverted, 3, words, offset);
    },
    destroy() {
      keys.fill(0);
      inverted?.fill(0);
    },
  };
}
