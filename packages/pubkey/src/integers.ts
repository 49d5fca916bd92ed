// BigInt's running time depends on its operands. It serves to load and check keys, never to sign or decrypt.
import { checkKeys, isBytes } from '@cipherloom/core/bytes';
import { fail } from './errors.ts';

/** Bytes are big-endian and unsigned. */
export type Integer = bigint | number | Uint8Array;

export const MAX_BITS = 16_384;

export const bitLength = (value: bigint): number => value.toString(2).length;

export const byteLength = (value: bigint): number => Math.ceil(bitLength(value) / 8);

export const bytesToInteger = (bytes: Uint8Array): bigint => BigInt(`0x0${Buffer.from(bytes).toString('hex')}`);

export function integerToBytes(value: bigint, length: number = byteLength(value)): Uint8Array {
  const bytes = Buffer.alloc(length);
  bytes.write(value.toString(16).padStart(2 * length, '0'), 'hex');
  return bytes;
}

function toInteger(value: Integer, name: string): bigint {
  const integer = isBytes(value) ? bytesToInteger(value) : Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof integer !== 'bigint') {
    fail('INVALID_KEY', `${name} must be a bigint, big-endian bytes or a safe integer, got ${typeof value}`);
  }
  if (integer <= 0n) fail('INVALID_KEY', `${name} must be greater than zero`);
  if (integer >> BigInt(MAX_BITS)) {
    fail('LIMIT', `The key's ${name} has ${bitLength(integer)} bits; the limit is ${MAX_BITS}`);
  }
  return integer;
}

/** Those of the named numbers that were given. */
export function toIntegers<Name extends string>(
  given: Partial<Record<Name, Integer>>,
  names: readonly Name[],
): Partial<Record<Name, bigint>> {
  checkKeys(given, names, 'the parameters');
  const integers: Partial<Record<Name, bigint>> = {};
  for (const name of names) {
    const value = given[name];
    if (value !== undefined) integers[name] = toInteger(value, name);
  }
  return integers;
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b) [a, b] = [b, a % b];
  return a;
}

export function modularPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) {
    result = (result * result) % modulus;
    if (bit === '1') result = (result * base) % modulus;
  }
  return result;
}

export function modularInverse(value: bigint, modulus: bigint): bigint | undefined {
  let [remainder, next, factor, nextFactor] = [modulus, value % modulus, 0n, 1n];
  while (next) {
    const quotient = remainder / next;
    [remainder, next] = [next, remainder - quotient * next];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return remainder === 1n ? (factor + modulus) % modulus : undefined;
}

/** Of an odd number. The bound is that of NIST SP 800-89. */
export function hasSmallFactor(value: bigint): boolean {
  for (let divisor = 3n; divisor < 752n; divisor += 2n) if (value % divisor === 0n) return true;
  return false;
}

/** Rounded down. Newton's method, from a little above the root, where it converges at once. */
export function integerRoot(value: bigint, degree = 2): bigint {
  const power = BigInt(degree);
  const dropped = Math.max(0, Math.floor(bitLength(value) / degree) - 32);
  const top = value >> BigInt(dropped * degree);
  const excess = Math.max(0, bitLength(top) - 53);
  const estimate = 2 ** ((Math.log2(Number(top >> BigInt(excess))) + excess) / degree);
  let root = BigInt(Math.ceil(estimate) + 1) << BigInt(dropped);
  while (root ** power > value) root = ((power - 1n) * root + value / root ** (power - 1n)) / power;
  return root;
}
