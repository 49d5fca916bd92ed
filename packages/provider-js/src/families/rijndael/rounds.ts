// The rounds of Rijndael at every block size. One loop serves both directions: see `rijndaelSchedule`.
import type { Algorithm, BlockDefinition } from '@cipherloom/core';
import { defineCipher, exactly } from '../../define.ts';
import { readLittle, writeLittle } from '../../support/words.ts';
import { column, rijndaelRounds, rijndaelSchedule } from './schedule.ts';
import { INVERSE, LAST_ROUND, rijndaelTables } from './tables.ts';

/** Four columns fit in registers, which is about twice as fast as an array. */
function runNarrow(keys: Int32Array, set: number, input: Uint8Array, output: Uint8Array): void {
  const tables = rijndaelTables();
  const first = set === INVERSE ? keys.length >> 1 : 0;
  const last = first + (keys.length >> 1) - 4;
  const second = set === INVERSE ? 12 : 4;
  for (let at = 0; at < input.length; at += 16) {
    let a = readLittle(input, at) ^ keys[first];
    let b = readLittle(input, at + second) ^ keys[first + 1];
    let c = readLittle(input, at + 8) ^ keys[first + 2];
    let d = readLittle(input, at + 16 - second) ^ keys[first + 3];
    for (let k = first + 4; k <= last; k += 4) {
      const round = k === last ? set + LAST_ROUND : set;
      const nextA = column(tables, round, a, b, c, d) ^ keys[k];
      const nextB = column(tables, round, b, c, d, a) ^ keys[k + 1];
      const nextC = column(tables, round, c, d, a, b) ^ keys[k + 2];
      d = column(tables, round, d, a, b, c) ^ keys[k + 3];
      a = nextA;
      b = nextB;
      c = nextC;
    }
    writeLittle(output, at, a);
    writeLittle(output, at + second, b);
    writeLittle(output, at + 8, c);
    writeLittle(output, at + 16 - second, d);
  }
}

/** Holds two states, each twice in a row so that shifting a row needs no modulo. Wiped after each call. */
const states = /* @__PURE__ */ new Int32Array(32);

function runWide(keys: Int32Array, set: number, columns: number, input: Uint8Array, output: Uint8Array): void {
  const tables = rijndaelTables();
  const first = set === INVERSE ? keys.length >> 1 : 0;
  const last = first + (keys.length >> 1) - columns;
  const thirdShift = columns === 8 ? 3 : 2;
  for (let at = 0; at < input.length; at += 4 * columns) {
    for (let c = 0; c < columns; c++) {
      states[c] = readLittle(input, at + 4 * (set === INVERSE && c > 0 ? columns - c : c)) ^ keys[first + c];
      states[c + columns] = states[c];
    }
    // The count of rounds is even, so the last one writes the first state.
    for (let k = first + columns, from = 0; k <= last; k += columns, from ^= 16) {
      const round = k === last ? set + LAST_ROUND : set;
      for (let c = 0; c < columns; c++) {
        const own = from + c;
        const third = own + thirdShift;
        const word =
          column(tables, round, states[own], states[own + 1], states[third], states[third + 1]) ^ keys[k + c];
        states[own ^ 16] = word;
        states[(own ^ 16) + columns] = word;
      }
    }
    for (let c = 0; c < columns; c++) {
      writeLittle(output, at + 4 * (set === INVERSE && c > 0 ? columns - c : c), states[c]);
    }
  }
  states.fill(0);
}

export function defineRijndael(facts: Pick<Algorithm, 'name' | 'blockSize'>): BlockDefinition {
  const { blockSize } = facts;
  const run = (keys: Int32Array, set: number, input: Uint8Array, output: Uint8Array): void =>
    blockSize === 16 ? runNarrow(keys, set, input, output) : runWide(keys, set, blockSize >> 2, input, output);
  return defineCipher({
    keySizes: [16, 24, 32],
    defaultRounds: rijndaelRounds(16, blockSize),
    allowedRounds: exactly((keySize) => rijndaelRounds(keySize, blockSize)),
    strength: 'strong',
    technique: 'tables',
    ...facts,
    expandKey: (key) => rijndaelSchedule(key, blockSize),
    encrypt: (keys, input, output) => run(keys, 0, input, output),
    decrypt: (keys, input, output) => run(keys, INVERSE, input, output),
  });
}
