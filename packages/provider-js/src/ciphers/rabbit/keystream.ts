import type { Session } from '@cipherloom/core';
import { readLittle, rotateLeft, writeLittle } from '../../support/words.ts';

// A state is eight words, eight counters, the counters' carry, and room for the eight squares of a step.
const COUNTERS = 8;
const CARRY = 16;
const SQUARES = 17;
const STATE_WORDS = 25;

const BLOCK_BYTES = 16;
const INCREMENTS = [0x4d34d34d, 0xd34d34d3 | 0, 0x34d34d34];

/** The high half of a word's 64-bit square, XOR the low half. */
function foldSquare(word: number): number {
  const low = word & 0xffff;
  const high = word >>> 16;
  const middle = (Math.imul(low, low) >>> 17) + Math.imul(low, high);
  return ((middle >>> 15) + Math.imul(high, high)) ^ Math.imul(word, word);
}

export function step(state: Int32Array): void {
  let carry = state[CARRY];
  for (let j = 0; j < 8; j++) {
    const before = state[COUNTERS + j];
    const increment = INCREMENTS[j % 3];
    const after = (before + increment + carry) | 0;
    carry = ((before & increment) | ((before | increment) & ~after)) >>> 31;
    state[COUNTERS + j] = after;
    state[SQUARES + j] = foldSquare((state[j] + after) | 0);
  }
  state[CARRY] = carry;
  for (let j = 0; j < 8; j += 2) {
    const even = state[SQUARES + j];
    const previous = state[SQUARES + ((j + 7) & 7)];
    state[j] = even + rotateLeft(previous, 16) + rotateLeft(state[SQUARES + ((j + 6) & 7)], 16);
    state[j + 1] = state[SQUARES + j + 1] + rotateLeft(even, 8) + previous;
  }
}

function mix(state: Int32Array): void {
  for (let count = 0; count < 4; count++) step(state);
}

/** The first half of the key setup. */
export function loadKey(key: Uint8Array): Int32Array {
  const half = (index: number): number => key[(2 * index) & 15] | (key[(2 * index + 1) & 15] << 8);
  const join = (high: number, low: number): number => (half(high) << 16) | half(low);
  const state = new Int32Array(STATE_WORDS);
  for (let j = 0; j < 8; j++) {
    const even = j % 2 === 0;
    state[j] = even ? join(j + 1, j) : join(j + 5, j + 4);
    state[COUNTERS + j] = even ? join(j + 4, j + 5) : join(j, j + 1);
  }
  return state;
}

/** The second half, in place. */
export function finishKeySetup(state: Int32Array): Int32Array {
  mix(state);
  for (let j = 0; j < 8; j++) state[COUNTERS + j] ^= state[(j + 4) & 7];
  return state;
}

function setIv(state: Int32Array, iv: Uint8Array): void {
  const low = readLittle(iv, 0);
  const high = readLittle(iv, 4);
  const words = [low, (high & 0xffff0000) | (low >>> 16), high, (high << 16) | (low & 0xffff)];
  for (let j = 0; j < 8; j++) state[COUNTERS + j] ^= words[j & 3];
  mix(state);
}

function nextBlock(state: Int32Array, block: Uint8Array): void {
  step(state);
  for (let j = 0; j < 8; j += 2) {
    writeLittle(block, 2 * j, state[j] ^ (state[(j + 5) & 7] >>> 16) ^ (state[(j + 3) & 7] << 16));
  }
}

/** An empty IV skips the IV setup, which the RFC makes optional. */
export function startMessage(keyed: Int32Array, iv: Uint8Array): Session {
  const state = keyed.slice();
  if (iv.length > 0) setIv(state, iv);
  const block = new Uint8Array(BLOCK_BYTES);
  let used = BLOCK_BYTES;
  return {
    update(chunk) {
      const output = new Uint8Array(chunk.length);
      let next = used;
      for (let at = 0; at < chunk.length; at++) {
        if (next === BLOCK_BYTES) {
          nextBlock(state, block);
          next = 0;
        }
        output[at] = chunk[at] ^ block[next++];
      }
      used = next;
      return output;
    },
    final() {
      state.fill(0);
      block.fill(0);
      return new Uint8Array(0);
    },
  };
}
