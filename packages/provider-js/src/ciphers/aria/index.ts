// ARIA (RFC 5794), a Korean standard. Strong.
import type { BlockDefinition } from '@cipherloom/core';
import { ARIA } from '@cipherloom/core/ciphers';
import { bothDirections, defineCipher } from '../../define.ts';
import { lookUp } from '../../support/lookup.ts';
import { readBig, writeBig } from '../../support/words.ts';
import { round } from './round.ts';
import { ariaSchedule } from './schedule.ts';
import { ariaLayers } from './tables.ts';

function transform(keys: Int32Array, state: Int32Array, input: Uint8Array, output: Uint8Array): void {
  const { odd, even } = ariaLayers();
  const final = keys.length - 8;
  for (let at = 0; at < input.length; at += 16) {
    for (let i = 0; i < 4; i++) state[i] = readBig(input, at + 4 * i);
    for (let k = 0; k < final; k += 4) round(k & 4 ? even.spread : odd.spread, state, keys, k);
    for (let i = 0; i < 4; i++) {
      writeBig(output, at + 4 * i, lookUp(even.plain, state[i] ^ keys[final + i]) ^ keys[final + 4 + i]);
    }
  }
}

export const aria: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...ARIA,
  technique: 'tables',
  // `state` holds the block between rounds. It is part of the schedule so that it is wiped with it.
  expandKey: (key) => ({ ...bothDirections(ariaSchedule(key)), state: new Int32Array(4) }),
  encrypt: ({ forward, state }, input, output) => transform(forward, state, input, output),
  decrypt: ({ backward, state }, input, output) => transform(backward, state, input, output),
});
