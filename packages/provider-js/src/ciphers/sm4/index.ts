// SM4 (GB/T 32907-2016). Strong.
import type { BlockDefinition } from '@cipherloom/core';
import { SM4 } from '@cipherloom/core/ciphers';
import { defineCipher } from '../../define.ts';
import { readBig, writeBig } from '../../support/words.ts';
import { sm4Schedule } from './schedule.ts';
import { sm4Tables } from './tables.ts';

const ROUNDS = 32;

const mix = (tables: Int32Array, x: number): number =>
  tables[x >>> 24] ^ tables[768 + (x & 255)] ^ (tables[256 + ((x >>> 16) & 255)] ^ tables[512 + ((x >>> 8) & 255)]);

function run(keys: Int32Array, first: number, input: Uint8Array, output: Uint8Array): void {
  const tables = sm4Tables();
  for (let at = 0; at < input.length; at += 16) {
    let a = readBig(input, at);
    let b = readBig(input, at + 4);
    let c = readBig(input, at + 8);
    let d = readBig(input, at + 12);
    for (let k = first; k < first + ROUNDS; k += 4) {
      a ^= mix(tables, keys[k] ^ b ^ c ^ d);
      b ^= mix(tables, keys[k + 1] ^ c ^ d ^ a);
      c ^= mix(tables, keys[k + 2] ^ d ^ a ^ b);
      d ^= mix(tables, keys[k + 3] ^ a ^ b ^ c);
    }
    writeBig(output, at, d);
    writeBig(output, at + 4, c);
    writeBig(output, at + 8, b);
    writeBig(output, at + 12, a);
  }
}

export const sm4: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...SM4,
  technique: 'tables',
  expandKey: sm4Schedule,
  encrypt: (keys, input, output) => run(keys, 0, input, output),
  decrypt: (keys, input, output) => run(keys, ROUNDS, input, output),
});
