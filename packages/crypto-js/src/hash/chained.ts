// The frame of MD5, RIPEMD-160, SHA-1 and SHA-2: a state that each block is folded into, and a length at the end.
// Programs read, save and restore that state (`_hash`), and no library exposes it, so the folding is done here.
import { subtype } from '../lib/base.ts';
import { type WordArray, wordArray } from '../lib/word-array.ts';
import { swapBytes } from '../lib/words.ts';
import { Hasher } from './hasher.ts';

export interface ChainedHasher extends Hasher {
  _hash: WordArray;
}

export type Compress = (state: number[], words: readonly number[], offset: number) => void;

/** Appends a one bit, zeros, and `length` as the last two words of a block, and works the buffer off. */
export function finishBlocks(hasher: Hasher, length: readonly [number, number]): void {
  const { _data: data, blockSize } = hasher;
  const { words } = data;
  const bits = 8 * data.sigBytes;
  words[bits >>> 5] |= 0x80 << (24 - (bits % 32));
  // The length field is an eighth of a block.
  const end = blockSize * (Math.floor(((bits + 4 * blockSize) >>> 5) / blockSize) + 1);
  while (words.length < end) words.push(0);
  words[end - 2] = length[0];
  words[end - 1] = length[1];
  data.sigBytes = 4 * words.length;
  hasher._process();
}

/** The message's length in bits, high word first. */
export const bitLength = ({ _nDataBytes }: Hasher): [number, number] => [
  Math.floor(_nDataBytes / 2 ** 29),
  (8 * _nDataBytes) | 0,
];

/** For the little-endian hashes. The state itself is turned round, so a hasher that is used again starts from that. */
export function swappedState({ _hash: hash }: ChainedHasher): WordArray {
  for (let at = 0; at < hash.words.length; at++) hash.words[at] = swapBytes(hash.words[at]);
  return hash;
}

export const chainedHasher = (
  initial: readonly number[],
  compress: Compress,
  finish: (hasher: ChainedHasher) => WordArray,
): ChainedHasher =>
  subtype<ChainedHasher>(Hasher, {
    _doReset() {
      this._hash = wordArray(initial.slice());
    },
    _doProcessBlock(words, offset) {
      compress(this._hash.words, words, offset);
    },
    _doFinalize() {
      return finish(this);
    },
    clone() {
      const copy = Hasher.clone.call(this) as ChainedHasher;
      copy._hash = this._hash.clone();
      return copy;
    },
  });

export function finishBigEndian(hasher: ChainedHasher): WordArray {
  finishBlocks(hasher, bitLength(hasher));
  return hasher._hash;
}

/** MD5 starts from the first four, RIPEMD-160 and SHA-1 from all five. */
export const MD_INITIAL: readonly number[] = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];
