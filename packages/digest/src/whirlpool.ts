// Whirlpool (ISO/IEC 10118-3), with HMAC and PBKDF2 over it: OpenSSL 3 hides it and @noble/hashes lacks it.
// Its table look-ups depend on the data, so it is not constant-time.
import type { Bytes, Digests, Engine } from './algorithms.ts';

const BLOCK = 64;
const ROUNDS = 10;
/** Where the 256-bit message length starts in the last block. */
const LENGTH_AT = 32;
const E_BOX = [1, 11, 9, 12, 13, 6, 15, 3, 14, 8, 7, 4, 10, 2, 5, 0];
const R_BOX = [7, 12, 11, 13, 14, 4, 9, 15, 6, 3, 8, 10, 2, 5, 1, 0];
const MIX_ROW = [1, 1, 4, 1, 8, 5, 2, 9];

function substitute(byte: number): number {
  const high = E_BOX[byte >> 4];
  const low = E_BOX.indexOf(byte & 15);
  const shared = R_BOX[high ^ low];
  return (E_BOX[high ^ shared] << 4) | E_BOX.indexOf(low ^ shared);
}

function multiply(byte: number, factor: number): number {
  if (factor === 0) return 0;
  return (factor & 1 ? byte : 0) ^ multiply((byte << 1) ^ (byte & 0x80 ? 0x11d : 0), factor >> 1);
}

/** An 8 by 8 matrix, as bytes and as two words a row. The words are only ever XORed, so byte order is no matter. */
class Matrix {
  readonly bytes = new Uint8Array(BLOCK);
  readonly words = new Int32Array(this.bytes.buffer);
}

function buildTables() {
  const mix = new Uint8Array(8 * 256 * 8);
  for (let byte = 0; byte < 256; byte++) {
    const row = MIX_ROW.map((factor) => multiply(substitute(byte), factor));
    for (let at = 0; at < 64; at++) mix[((at >> 3) * 256 + byte) * 8 + (at & 7)] = row[(at - (at >> 3)) & 7];
  }
  const constants = Uint8Array.from({ length: 8 * ROUNDS }, (_, at) => substitute(at));
  const scratch = { key: new Matrix(), state: new Matrix(), next: new Matrix() };
  return { mix: new Int32Array(mix.buffer), constants: new Int32Array(constants.buffer), ...scratch };
}

let tables: ReturnType<typeof buildTables> | undefined;

/** Substitutes, shifts the columns and mixes the rows. */
function round(mix: Int32Array, input: Uint8Array, output: Int32Array): void {
  for (let row = 0; row < 8; row++) {
    let left = 0;
    let right = 0;
    for (let column = 0; column < 8; column++) {
      const at = (column << 9) | (input[(((row - column) & 7) << 3) | column] << 1);
      left ^= mix[at];
      right ^= mix[at + 1];
    }
    output[2 * row] = left;
    output[2 * row + 1] = right;
  }
}

function compress(chain: Int32Array, block: Int32Array): void {
  tables ??= buildTables();
  const { mix, constants, key, state, next } = tables;
  key.words.set(chain);
  for (let at = 0; at < 16; at++) state.words[at] = chain[at] ^ block[at];
  for (let count = 0; count < ROUNDS; count++) {
    round(mix, key.bytes, next.words);
    key.words.set(next.words);
    key.words[0] ^= constants[2 * count];
    key.words[1] ^= constants[2 * count + 1];
    round(mix, state.bytes, next.words);
    for (let at = 0; at < 16; at++) state.words[at] = next.words[at] ^ key.words[at];
  }
  for (let at = 0; at < 16; at++) chain[at] ^= state.words[at] ^ block[at];
}

class Whirlpool implements Engine {
  readonly #chain = new Matrix();
  readonly #block = new Matrix();
  #length = 0;

  update(data: Uint8Array): this {
    for (let at = 0; at < data.length; ) {
      const filled = this.#length % BLOCK;
      const piece = data.subarray(at, at + BLOCK - filled);
      this.#block.bytes.set(piece, filled);
      at += piece.length;
      this.#length += piece.length;
      if (filled + piece.length === BLOCK) compress(this.#chain.words, this.#block.words);
    }
    return this;
  }

  digest(): Bytes {
    const filled = this.#length % BLOCK;
    const padding = new Uint8Array((filled < LENGTH_AT ? BLOCK : 2 * BLOCK) - filled);
    padding[0] = 0x80;
    new DataView(padding.buffer).setBigUint64(padding.length - 8, BigInt(this.#length) * 8n);
    this.update(padding);
    return this.#chain.bytes;
  }
}

const hash = (data: Uint8Array): Bytes => new Whirlpool().update(data).digest();

function createHmac(key: Uint8Array) {
  const padded = new Uint8Array(BLOCK);
  padded.set(key.length > BLOCK ? hash(key) : key);
  const [inner, outer] = [0x36, 0x5c].map((mask) => new Whirlpool().update(padded.map((byte) => byte ^ mask)));
  return { update: (data: Uint8Array) => inner.update(data), digest: () => outer.update(inner.digest()).digest() };
}

export const whirlpool: Digests<string> = {
  hash: (_, data) => hash(data),
  createHash: () => new Whirlpool(),
  createHmac: (_, key) => createHmac(key),
};
