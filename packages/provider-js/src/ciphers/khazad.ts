// Khazad with the tweaked S-box (Barreto and Rijmen, NESSIE, 2001). Weak: its blocks are 64 bits.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher, once } from '../define.ts';
import { hadamardTable, involution } from '../families/involution.ts';
import { lookUp, substitute } from '../support/lookup.ts';
import { readBig, writeBig } from '../support/words.ts';

const ROUNDS = 8;
const LAST = 2 * ROUNDS;

type Keys = { readonly forward: Int32Array; readonly backward: Int32Array };

/** The 8 by 8 matrix is two of 4 by 4: one for a half's share of itself, one for its share of the other half. */
const tables = /* @__PURE__ */ once(() => ({
  box: involution(),
  own: hadamardTable([1, 3, 4, 5]),
  other: hadamardTable([6, 8, 11, 7]),
}));

function expandKey(key: Uint8Array): Keys {
  const { box, own, other } = tables();
  // The key's two halves stand before the first round key, and each round key follows from the two before it.
  const chain = new Int32Array(4 + LAST + 2);
  for (let k = 0; k < 4; k++) chain[k] = readBig(key, 4 * k);
  for (let k = 0; k < LAST + 2; k++) {
    chain[k + 4] = lookUp(own, chain[k + 2]) ^ lookUp(other, chain[(k + 2) ^ 1]) ^ readBig(box, 4 * k) ^ chain[k];
  }
  const forward = chain.slice(4);
  chain.fill(0);

  const backward = forward.map((_, k) => {
    const mirror = LAST - (k & ~1) + (k & 1);
    if (k < 2 || k >= LAST) return forward[mirror];
    return lookUp(own, substitute(box, forward[mirror])) ^ lookUp(other, substitute(box, forward[mirror ^ 1]));
  });
  return { forward, backward };
}

function transform(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  const { box, own, other } = tables();
  for (let at = 0; at < input.length; at += 8) {
    let left = readBig(input, at) ^ keys[0];
    let right = readBig(input, at + 4) ^ keys[1];
    for (let k = 2; k < LAST; k += 2) {
      const mixed = lookUp(own, left) ^ lookUp(other, right) ^ keys[k];
      right = lookUp(other, left) ^ lookUp(own, right) ^ keys[k + 1];
      left = mixed;
    }
    writeBig(output, at, substitute(box, left) ^ keys[LAST]);
    writeBig(output, at + 4, substitute(box, right) ^ keys[LAST + 1]);
  }
}

export const khazad: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'Khazad',
  blockSize: 8,
  keySizes: [16],
  defaultRounds: ROUNDS,
  strength: 'weak',
  technique: 'tables',
  expandKey,
  encrypt: (keys, input, output) => transform(keys.forward, input, output),
  decrypt: (keys, input, output) => transform(keys.backward, input, output),
});
