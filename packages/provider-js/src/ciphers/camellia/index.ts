// Camellia (RFC 3713). Strong.
import type { BlockDefinition } from '@cipherloom/core';
import { CAMELLIA } from '@cipherloom/core/ciphers';
import { defineCipher } from '../../define.ts';
import { readBig, rotateLeft, rotateRight, writeBig } from '../../support/words.ts';
import { camelliaSchedule, mixHigh, mixLow } from './schedule.ts';
import { camelliaTables } from './tables.ts';

function run(keys: Int32Array, first: number, input: Uint8Array, output: Uint8Array): void {
  const tables = camelliaTables();
  const last = first + (keys.length >> 1) - 4;
  for (let at = 0; at < input.length; at += 16) {
    let a = readBig(input, at) ^ keys[first];
    let b = readBig(input, at + 4) ^ keys[first + 1];
    let c = readBig(input, at + 8) ^ keys[first + 2];
    let d = readBig(input, at + 12) ^ keys[first + 3];
    for (let k = first + 4; ; k += 4) {
      for (const end = k + 12; k < end; k += 4) {
        let high = mixHigh(tables, a ^ keys[k]);
        let both = high ^ mixLow(tables, b ^ keys[k + 1]);
        c ^= both;
        d = d ^ rotateRight(high, 8) ^ both;
        high = mixHigh(tables, c ^ keys[k + 2]);
        both = high ^ mixLow(tables, d ^ keys[k + 3]);
        a ^= both;
        b = b ^ rotateRight(high, 8) ^ both;
      }
      if (k === last) break;
      // FL on one half and its inverse on the other, after every six rounds.
      b ^= rotateLeft(a & keys[k], 1);
      a ^= b | keys[k + 1];
      c ^= d | keys[k + 3];
      d ^= rotateLeft(c & keys[k + 2], 1);
    }
    writeBig(output, at, c ^ keys[last]);
    writeBig(output, at + 4, d ^ keys[last + 1]);
    writeBig(output, at + 8, a ^ keys[last + 2]);
    writeBig(output, at + 12, b ^ keys[last + 3]);
  }
}

export const camellia: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...CAMELLIA,
  technique: 'tables',
  expandKey: camelliaSchedule,
  encrypt: (keys, input, output) => run(keys, 0, input, output),
  decrypt: (keys, input, output) => run(keys, keys.length >> 1, input, output),
});
