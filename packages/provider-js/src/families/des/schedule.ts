import { PC1, roundKeyShares, SHIFTS } from './tables.ts';

const rotateHalf = (half: number, bits: number): number => ((half << bits) | (half >>> (28 - bits))) & 0xfffffff;

function chooseHalf(key: Uint8Array, keyAt: number, first: number): number {
  let half = 0;
  for (let at = first; at < first + 28; at++) {
    const bit = PC1[at] - 1;
    half = (half << 1) | ((key[keyAt + (bit >> 3)] >> (7 - (bit & 7))) & 1);
  }
  return half;
}

/**
 * Two words for each round of encryption, then the same for decryption: 16 rounds for an 8-byte key, and
 * 48 for a longer one, whose middle pass runs backwards. Parity bits are ignored.
 */
export function desSchedule(key: Uint8Array): Int32Array {
  const shares = roundKeyShares();
  const passes = key.length === 8 ? 1 : 3;
  const keys = new Int32Array(64 * passes);
  for (let pass = 0; pass < passes; pass++) {
    let c = chooseHalf(key, (8 * pass) % key.length, 0);
    let d = chooseHalf(key, (8 * pass) % key.length, 28);
    for (let round = 0; round < 16; round++) {
      c = rotateHalf(c, SHIFTS[round]);
      d = rotateHalf(d, SHIFTS[round]);
      const k = 32 * pass + 2 * (pass === 1 ? 15 - round : round);
      for (let nibble = 0; nibble < 7; nibble++) {
        const fromC = 32 * nibble + 2 * ((c >>> (24 - 4 * nibble)) & 15);
        const fromD = 32 * (nibble + 7) + 2 * ((d >>> (24 - 4 * nibble)) & 15);
        keys[k] |= shares[fromC] | shares[fromD];
        keys[k + 1] |= shares[fromC + 1] | shares[fromD + 1];
      }
      keys[keys.length - 2 - k] = keys[k];
      keys[keys.length - 1 - k] = keys[k + 1];
    }
  }
  return keys;
}
