/** Subkeys in each direction. */
export const SUBKEYS = 52;

/** Multiplication modulo 65537, where 0 stands for 65536. Both factors and the product have 16 bits. */
export function multiply(a: number, b: number): number {
  const product = Math.imul(a, b);
  const difference = (product & 0xffff) - (product >>> 16);
  const isZero = ((product | -product) >>> 31) - 1;
  return (difference + (difference >>> 31) + (isZero & (1 - a - b))) & 0xffff;
}

/** The power 65535, by Fermat's little theorem. */
function invert(x: number): number {
  let power = x;
  for (let bit = 1; bit < 16; bit++) power = multiply(multiply(power, power), x);
  return power;
}

/**
 * Stores the inverses of the subkeys that multiply, which are every third. One inversion of their product serves for
 * all (Montgomery's trick): each place first holds the product of the subkeys before its own.
 */
function invertFactors(keys: Uint16Array): void {
  const placeOf = (k: number): number => SUBKEYS + 48 - k + 2 * (k % 6);
  let product = 1;
  for (let k = 0; k < SUBKEYS; k += 3) {
    keys[placeOf(k)] = product;
    product = multiply(product, keys[k]);
  }
  let inverse = invert(product);
  for (let k = SUBKEYS - 1; k >= 0; k -= 3) {
    keys[placeOf(k)] = multiply(keys[placeOf(k)], inverse);
    inverse = multiply(inverse, keys[k]);
  }
}

/** The subkeys of encryption, then those of decryption. */
export function ideaSchedule(key: Uint8Array): Uint16Array {
  const keys = new Uint16Array(2 * SUBKEYS);
  for (let k = 0; k < SUBKEYS; k++) {
    // The key turns left by 25 bits after every eight subkeys.
    const bit = 25 * (k >> 3) + 16 * k;
    const at = bit >> 3;
    keys[k] = ((key[at & 15] << 16) | (key[(at + 1) & 15] << 8) | key[(at + 2) & 15]) >>> (8 - (bit & 7));
  }
  for (let from = 48, to = SUBKEYS; from >= 0; from -= 6, to += 6) {
    const swapped = from % 48 === 0 ? 0 : 1;
    keys[to + 1] = -keys[from + 1 + swapped];
    keys[to + 2] = -keys[from + 2 - swapped];
    if (from > 0) {
      keys[to + 4] = keys[from - 2];
      keys[to + 5] = keys[from - 1];
    }
  }
  invertFactors(keys);
  return keys;
}
