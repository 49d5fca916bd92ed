// What MD4, SM3 and Whirlpool share: blocks of 64 bytes, and a last one that ends in the message's length.
import type { Bytes, Engine } from '../algorithms.ts';

export const BLOCK_SIZE = 64;

export interface Compression {
  readonly initial: readonly number[];
  /** Of the length and of the result's words. */
  readonly littleEndian: boolean;
  /** The bytes that the length takes. */
  readonly lengthSize: number;
  /** Mixes the block's sixteen words into `chain`. */
  compress(chain: Int32Array, block: Int32Array): void;
}

export const rotateLeft = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

const words = /* @__PURE__ */ new Int32Array(BLOCK_SIZE / 4);

export class BlockHash implements Engine {
  readonly #compression: Compression;
  readonly #chain: Int32Array;
  readonly #pending = new Uint8Array(BLOCK_SIZE);
  #length = 0;

  constructor(compression: Compression) {
    this.#compression = compression;
    this.#chain = new Int32Array(compression.initial);
  }

  #absorb(bytes: Uint8Array, start: number): void {
    const { littleEndian, compress } = this.#compression;
    for (let word = 0, at = start; word < words.length; word++, at += 4) {
      words[word] = littleEndian
        ? bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)
        : (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    }
    compress(this.#chain, words);
  }

  update(data: Uint8Array): this {
    let filled = this.#length % BLOCK_SIZE;
    this.#length += data.length;
    for (let at = 0; at < data.length; ) {
      if (filled === 0 && at + BLOCK_SIZE <= data.length) {
        this.#absorb(data, at);
        at += BLOCK_SIZE;
        continue;
      }
      this.#pending[filled] = data[at++];
      filled = (filled + 1) % BLOCK_SIZE;
      if (filled === 0) this.#absorb(this.#pending, 0);
    }
    return this;
  }

  digest(): Bytes {
    const { littleEndian, lengthSize } = this.#compression;
    const block = this.#pending;
    const filled = this.#length % BLOCK_SIZE;
    block.fill(0, filled)[filled] = 0x80;
    if (filled >= BLOCK_SIZE - lengthSize) {
      this.#absorb(block, 0);
      block.fill(0);
    }
    for (let bits = 8 * this.#length, place = 0; bits > 0; bits = Math.floor(bits / 256), place++) {
      block[littleEndian ? BLOCK_SIZE - lengthSize + place : BLOCK_SIZE - 1 - place] = bits % 256;
    }
    this.#absorb(block, 0);
    block.fill(0);
    const result = new Uint8Array(4 * this.#chain.length);
    for (let at = 0; at < result.length; at++) {
      result[at] = this.#chain[at >> 2] >>> (8 * (littleEndian ? at % 4 : 3 - (at % 4)));
    }
    return result;
  }

  copy(): BlockHash {
    const twin = new BlockHash(this.#compression);
    twin.#chain.set(this.#chain);
    twin.#pending.set(this.#pending);
    twin.#length = this.#length;
    return twin;
  }
}
