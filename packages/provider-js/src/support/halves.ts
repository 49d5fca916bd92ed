// For ciphers with 16-bit words. A half lives in the low bits of a number, and whatever is above them is ignored.

export const joinHalves = (high: number, low: number): number => (high << 16) | (low & 0xffff);

/** Rotates left. */
export const rotateHalf = (half: number, bits: number): number => (half << bits) | ((half & 0xffff) >>> (16 - bits));
