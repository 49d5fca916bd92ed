// SHA-512 and SHA-384 (FIPS 180-4). Each 64-bit word is a pair in an Int32Array, the high half first.
import { construct, subtype } from '../lib/base.ts';
import { X64Word, X64WordArray } from '../lib/x64.ts';
import { bitLength, finishBlocks } from './chained.ts';
import { Hasher } from './hasher.ts';
import { firstPrimes } from './primes.ts';

interface WideHasher extends Hasher {
  _hash: X64WordArray;
}

/** The first 64 bits after the point of each prime's square or cube root, by Newton's method. */
function rootFractions(primes: number[], degree: 2 | 3): Int32Array {
  const [one, half, n] = [1, 32, degree].map(BigInt);
  return Int32Array.from(
    primes.flatMap((prime) => {
      const scaled = BigInt(prime) << BigInt(64 * degree);
      let root = BigInt(Math.ceil(prime ** (1 / degree) * 2 ** 32) + 1) << half;
      while (root ** n > scaled) root = ((n - one) * root + scaled / root ** (n - one)) / n;
      return [root >> half, root].map((part) => Number(BigInt.asIntN(32, part)));
    }),
  );
}

let tables: { readonly constants: Int32Array; readonly initial: Int32Array } | undefined;

function getTables(): NonNullable<typeof tables> {
  tables ??= { constants: rootFractions(firstPrimes(80), 3), initial: rootFractions(firstPrimes(16), 2) };
  return tables;
}

const schedule = new Int32Array(160);

/** Every value that `a` and `e` take, oldest first: the other six variables are their three predecessors. */
const as = new Int32Array(168);
const es = new Int32Array(168);

/** One half of a 64-bit rotation to the right by less than 32 bits. Swapping the halves adds 32. */
const rotate = (half: number, other: number, bits: number): number => (half >>> bits) | (other << (32 - bits));

/** What a sum of unsigned low halves carries into the high ones. */
const carry = (sum: number): number => (sum / 2 ** 32) | 0;

function expand(): void {
  for (let at = 32; at < 160; at += 2) {
    const farHigh = schedule[at - 30];
    const farLow = schedule[at - 29];
    const nearHigh = schedule[at - 4];
    const nearLow = schedule[at - 3];
    const low =
      ((rotate(farLow, farHigh, 1) ^ rotate(farLow, farHigh, 8) ^ rotate(farLow, farHigh, 7)) >>> 0) +
      ((rotate(nearLow, nearHigh, 19) ^ rotate(nearHigh, nearLow, 29) ^ rotate(nearLow, nearHigh, 6)) >>> 0) +
      (schedule[at - 13] >>> 0) +
      (schedule[at - 31] >>> 0);
    schedule[at] =
      (rotate(farHigh, farLow, 1) ^ rotate(farHigh, farLow, 8) ^ (farHigh >>> 7)) +
      (rotate(nearHigh, nearLow, 19) ^ rotate(nearLow, nearHigh, 29) ^ (nearHigh >>> 6)) +
      schedule[at - 14] +
      schedule[at - 32] +
      carry(low);
    schedule[at + 1] = low;
  }
}

const sum0 = (half: number, other: number): number =>
  rotate(half, other, 28) ^ rotate(other, half, 2) ^ rotate(other, half, 7);
const sum1 = (half: number, other: number): number =>
  rotate(half, other, 14) ^ rotate(half, other, 18) ^ rotate(other, half, 9);
const choose = (at: number): number => es[at - 4] ^ (es[at] & (es[at - 2] ^ es[at - 4]));
const majority = (at: number): number => (as[at] & as[at - 2]) | (as[at - 4] & (as[at] | as[at - 2]));

function runRounds(constants: Int32Array): void {
  for (let at = 0; at < 160; at += 2) {
    const high = at + 6;
    const low = at + 7;
    const firstLow =
      (es[at + 1] >>> 0) +
      (sum1(es[low], es[high]) >>> 0) +
      (choose(low) >>> 0) +
      (constants[at + 1] >>> 0) +
      (schedule[at + 1] >>> 0);
    const firstHigh = (es[at] + sum1(es[high], es[low]) + choose(high) + constants[at] + schedule[at]) | 0;
    const eLow = firstLow + (as[at + 1] >>> 0);
    const aLow = firstLow + (sum0(as[low], as[high]) >>> 0) + (majority(low) >>> 0);
    es[at + 8] = firstHigh + as[at] + carry(eLow);
    es[at + 9] = eLow;
    as[at + 8] = firstHigh + sum0(as[high], as[low]) + majority(high) + carry(aLow);
    as[at + 9] = aLow;
  }
}

function compress(state: readonly X64Word[], words: readonly number[], offset: number): void {
  for (let at = 0; at < 32; at++) schedule[at] = words[offset + at];
  expand();
  for (let index = 0; index < 8; index++) {
    const values = index < 4 ? as : es;
    values[6 - 2 * (index % 4)] = state[index].high;
    values[7 - 2 * (index % 4)] = state[index].low;
  }
  runRounds(getTables().constants);
  // crypto-js never cuts these sums to 32 bits, and programs see them in a digest's `words`.
  for (let index = 0; index < 8; index++) {
    const values = index < 4 ? as : es;
    const word = state[index];
    const low = values[167 - 2 * (index % 4)];
    word.low += low;
    word.high += values[166 - 2 * (index % 4)] + (word.low >>> 0 < low >>> 0 ? 1 : 0);
  }
}

/** Eight words, from the root of the prime at `first` on. */
function initialState(first: number): X64WordArray {
  const { initial } = getTables();
  const words: X64Word[] = [];
  for (let at = 2 * first; words.length < 8; at += 2) {
    words.push(construct(X64Word, initial[at] >>> 0, initial[at + 1] >>> 0));
  }
  return construct(X64WordArray, words);
}

export const SHA512 = subtype<WideHasher>(Hasher, {
  blockSize: 32,
  _doReset() {
    this._hash = initialState(0);
  },
  _doProcessBlock(words, offset) {
    compress(this._hash.words, words, offset);
  },
  _doFinalize() {
    finishBlocks(this, bitLength(this));
    return this._hash.toX32();
  },
  clone() {
    const copy = Hasher.clone.call(this) as WideHasher;
    copy._hash = this._hash.clone();
    return copy;
  },
});

export const SHA384 = subtype<WideHasher>(SHA512, {
  _doReset() {
    this._hash = initialState(8);
  },
  _doFinalize() {
    const hash = SHA512._doFinalize.call(this);
    hash.sigBytes -= 16;
    return hash;
  },
});
