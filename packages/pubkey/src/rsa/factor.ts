// Recovers p and q from n, e and d, by the two methods of NIST SP 800-56B, appendix C.
import { fail } from '../errors.ts';
import { bitLength, gcd, integerRoot, modularPower } from '../integers.ts';

/** The search costs a full modular power for each base, which takes seconds on larger keys. */
const MAX_SEARCH_BITS = 4096;
const BASES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101];

/** Immediate, and enough when e is small and the primes are of one size, as in every ordinary key. */
function solve(n: bigint, order: bigint): bigint | undefined {
  const multipleOfPhi = order * gcd(n - 1n, order);
  const sum = (n - (multipleOfPhi % n)) / (multipleOfPhi / n + 1n) + 1n;
  const discriminant = sum * sum - 4n * n;
  if (discriminant <= 0n) return undefined;
  const difference = integerRoot(discriminant);
  return difference * difference === discriminant && sum - difference > 2n ? (sum + difference) / 2n : undefined;
}

/** Looks for a square root of 1 other than 1 and -1. At least half of all bases lead to one. */
function search(n: bigint, order: bigint): bigint | undefined {
  if (bitLength(n) > MAX_SEARCH_BITS) {
    const unusual = `or the key is an unusual one over ${MAX_SEARCH_BITS} bits, which needs p or q too`;
    fail('INVALID_KEY', `The key's parameters are inconsistent: d does not belong to n and e, ${unusual}`);
  }
  const powerOfTwo = order & -order;
  for (const base of BASES.map(BigInt)) {
    if (n % base === 0n) return base;
    let root = 1n;
    let square = modularPower(base, order / powerOfTwo, n);
    for (let left = powerOfTwo; square !== 1n; left >>= 1n) {
      if (left === 1n) return undefined;
      [root, square] = [square, (square * square) % n];
    }
    if (root !== 1n && root !== n - 1n) return gcd(root - 1n, n);
  }
  return undefined;
}

/** The larger prime, or undefined if d does not belong to n and e. */
export function recoverPrime(n: bigint, e: bigint, d: bigint): bigint | undefined {
  const order = d * e - 1n;
  const factor = solve(n, order) ?? search(n, order);
  return factor && factor * factor < n ? n / factor : factor;
}
