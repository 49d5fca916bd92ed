// Arithmetic in GF(256). `modulus` is the field's polynomial with its top bit, such as 0x11b.

export function multiply(a: number, b: number, modulus: number): number {
  let product = 0;
  for (let bit = 7; bit >= 0; bit--) product = (product << 1) ^ (-(product >> 7) & modulus) ^ (-((b >> bit) & 1) & a);
  return product;
}

/** The inverse of every byte, and 0 for 0. The powers of `generator` must cover the field. */
export function inverses(modulus: number, generator: number): Uint8Array {
  const powers = new Uint8Array(256).fill(1);
  for (let n = 1; n < 256; n++) powers[n] = multiply(powers[n - 1], generator, modulus);
  const table = new Uint8Array(256);
  for (let n = 0; n < 255; n++) table[powers[n]] = powers[255 - n];
  return table;
}

export const rotateByte = (byte: number, bits: number): number => ((byte << bits) | (byte >> (8 - bits))) & 255;

export function invertBox(box: Uint8Array): Uint8Array {
  const inverse = new Uint8Array(box.length);
  box.forEach((y, x) => {
    inverse[y] = x;
  });
  return inverse;
}
