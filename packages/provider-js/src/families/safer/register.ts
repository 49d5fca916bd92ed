// Every SAFER draws its round keys from a register: the key bytes, then their parity.
import { rotateByte } from '../../support/field.ts';

export function withParity(key: Uint8Array): Uint8Array {
  const register = new Uint8Array(key.length + 1);
  register.set(key);
  for (const byte of key) register[key.length] ^= byte;
  return register;
}

/** `at` wraps around. Each byte turns left by three bits from one round key to the next. */
export const registerByte = (register: Uint8Array, at: number, roundKey: number): number =>
  rotateByte(register[at % register.length], (3 * roundKey) & 7);
