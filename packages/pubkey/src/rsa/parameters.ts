import { checkPrimeSync } from 'node:crypto';
import { fail, requireConsistent } from '../errors.ts';
import { bitLength, hasSmallFactor, type Integer, integerRoot, modularInverse, toIntegers } from '../integers.ts';
import { RSA_NUMBERS, type RsaParameters, type RsaPrivateParameters } from '../key-data.ts';
import { recoverPrime } from './factor.ts';

export type RsaParametersInput = { readonly [Name in keyof RsaParameters]: Integer };

function completePrivate(given: RsaParameters): RsaPrivateParameters {
  const { n, e } = given;
  requireConsistent(!given.d || given.d < n, 'd is not less than n');
  const p = given.p ?? (given.q ? n / given.q : given.d && recoverPrime(n, e, given.d));
  if (!p) {
    requireConsistent(!given.q, 'p times q is not n');
    requireConsistent(!given.d, 'd does not belong to n and e');
    fail('INVALID_KEY', 'dp, dq and qi need d, or p and q, beside them');
  }
  const q = given.q ?? n / p;
  requireConsistent(p > 1n && q > 1n && p * q === n, 'p times q is not n');
  // With all eight numbers given, as in a key file, this leaves nothing slow to compute.
  const qi = given.qi ?? modularInverse(q, p) ?? 0n;
  requireConsistent(qi < p && (qi * q) % p === 1n, given.qi ? 'qi is not 1/q mod p' : 'p and q share a factor');
  const d = given.d ?? modularInverse(e, (p - 1n) * (q - 1n)) ?? 0n;
  requireConsistent(d > 0n, 'e shares a factor with (p - 1)(q - 1), so no d exists');
  const [dp, dq] = [d % (p - 1n), d % (q - 1n)];
  requireConsistent((e * dp) % (p - 1n) === 1n && (e * dq) % (q - 1n) === 1n, 'd does not belong to e, p and q');
  requireConsistent((given.dp ?? dp) === dp, 'dp is not d mod (p - 1)');
  requireConsistent((given.dq ?? dq) === dq, 'dq is not d mod (q - 1)');
  return { n, e, d, p, q, dp, dq, qi };
}

/** Computes the numbers that are missing, and makes every check that is quick. */
export function completeRsa(input: Partial<RsaParametersInput>): RsaParameters {
  const { n, e, ...secrets } = toIntegers(input, RSA_NUMBERS);
  if (!n || !e) fail('INVALID_KEY', 'An RSA key needs at least n and e');
  requireConsistent(n % 2n === 1n, 'n is even');
  requireConsistent(e % 2n === 1n && e > 1n && e < n, 'e must be odd, at least 3 and less than n');
  if (bitLength(n) > 3072 && bitLength(e) > 64) {
    fail('LIMIT', `OpenSSL limits e to 64 bits when n has over 3072; this e has ${bitLength(e)}`);
  }
  return Object.keys(secrets).length > 0 ? completePrivate({ n, e, ...secrets }) : { n, e };
}

/** `n` has no small factor, so its root has over 9 bits. */
function isPower(n: bigint): boolean {
  for (let degree = 2; 9 * degree < bitLength(n); degree += degree > 2 ? 2 : 1) {
    if (integerRoot(n, degree) ** BigInt(degree) === n) return true;
  }
  return false;
}

/** Fermat's method factors such a modulus in its first step. */
const hasCloseFactors = (n: bigint): boolean => {
  const gap = (integerRoot(n) + 1n) ** 2n - n;
  return integerRoot(gap) ** 2n === gap;
};

/** The slow checks: what SP 800-89 asks of a modulus, and the primes of a private key. */
export function isSoundRsa({ n, p, q }: RsaParameters): boolean {
  if (hasSmallFactor(n) || isPower(n) || hasCloseFactors(n)) return false;
  return p && q ? checkPrimeSync(p) && checkPrimeSync(q) : !checkPrimeSync(n);
}
