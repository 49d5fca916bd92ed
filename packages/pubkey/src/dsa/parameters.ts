import { checkPrimeSync, createPublicKey, generatePrimeSync } from 'node:crypto';
import { randomBytes } from '@cipherloom/core/bytes';
import { readStructure } from '../encoding/structures.ts';
import { fail, requireConsistent } from '../errors.ts';
import { bitLength, bytesToInteger, type Integer, modularPower, toIntegers } from '../integers.ts';
import { loadPrivate } from '../key.ts';
import { DSA_NUMBERS, type DsaParameters } from '../key-data.ts';

/** `y`, `x` or both. */
export type DsaParametersInput = Readonly<Record<'p' | 'q' | 'g', Integer> & Partial<Record<'y' | 'x', Integer>>>;

/** OpenSSL verifies with nothing larger, and with no other size of q. */
const MAX_DSA_BITS = 10_000;
export const DIVISOR_BITS: readonly number[] = [160, 224, 256];

/** OpenSSL computes g^x as it loads a private key, so that power stays out of BigInt. PKCS#8 has no place for y. */
function derivePublicValue(numbers: Omit<DsaParameters, 'y'>): bigint {
  const publicKey = createPublicKey(loadPrivate({ type: 'dsa', numbers: { ...numbers, y: 0n } }));
  return readStructure(publicKey.export({ type: 'spki', format: 'der' })).numbers.y as bigint;
}

/** Computes y if it is missing, and makes every check that is quick. */
export function completeDsa(input: Partial<DsaParametersInput>): DsaParameters {
  const { p, q, g, y, x } = toIntegers(input, DSA_NUMBERS);
  if (!p || !q || !g || !(x || y)) fail('INVALID_KEY', 'A DSA key needs p, q and g, and y or x');
  if (bitLength(p) > MAX_DSA_BITS) fail('LIMIT', `The key's p has ${bitLength(p)} bits; the limit is ${MAX_DSA_BITS}`);
  if (!DIVISOR_BITS.includes(bitLength(q))) {
    fail('UNSUPPORTED', `The q of a DSA key must have 160, 224 or 256 bits, not ${bitLength(q)}`);
  }
  const inSubgroup = (value: bigint): boolean => value > 1n && value < p && modularPower(value, q, p) === 1n;
  requireConsistent(p % 2n === 1n && q % 2n === 1n, 'p or q is even');
  requireConsistent(p % q === 1n, 'q does not divide p - 1');
  requireConsistent(inSubgroup(g), 'g does not generate a subgroup of order q');
  if (y) requireConsistent(inSubgroup(y), 'y is not in the subgroup of g');
  if (!x) return { p, q, g, y: y as bigint };
  requireConsistent(x < q, 'x is not less than q');
  const derived = derivePublicValue({ p, q, g, x });
  requireConsistent((y ?? derived) === derived, 'y is not g^x mod p');
  return { p, q, g, y: derived, x };
}

export const isSoundDsa = ({ p, q }: DsaParameters): boolean => checkPrimeSync(q) && checkPrimeSync(p);

/** OpenSSL 3 generates no DSA key under 1024 bits, but it still finds the primes for one. */
export function generateSmallDsa(bits: number, divisorBits: number): DsaParametersInput {
  const q = generatePrimeSync(divisorBits, { bigint: true });
  let p = 0n;
  while (bitLength(p) !== bits) p = generatePrimeSync(bits, { bigint: true, add: 2n * q, rem: 1n });
  let g = 1n;
  for (let base = 2n; g === 1n; base++) g = modularPower(base, (p - 1n) / q, p);
  // 64 extra bits make the bias of the remainder negligible (FIPS 186-4, B.1.1).
  return { p, q, g, x: (bytesToInteger(randomBytes(divisorBits / 8 + 8)) % (q - 1n)) + 1n };
}
