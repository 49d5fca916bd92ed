import { CipherloomError, type ErrorCode } from '@cipherloom/core';
import { didYouMean } from '@cipherloom/core/bytes';

export function fail(code: ErrorCode, message: string): never {
  throw new CipherloomError(code, message);
}

/** For whatever OpenSSL refuses after our own checks have passed. Its messages hold no key material. */
export const refusedByOpenSsl = (action: string, cause: unknown): CipherloomError =>
  new CipherloomError('UNSUPPORTED', `OpenSSL refused to ${action}: ${(cause as Error).message}`, { cause });

export function viaOpenSsl<Result>(action: string, call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    throw refusedByOpenSsl(action, cause);
  }
}

export function checkChoice<Choice extends string>(given: unknown, known: readonly Choice[], what: string): Choice {
  if (known.includes(given as Choice)) return given as Choice;
  // Anything longer than a name may be a secret in the wrong place.
  const shown = typeof given === 'string' && /^[\w.-]{1,24}$/.test(given) ? ` "${given}"` : '';
  return fail('INVALID_CONFIG', `Unknown ${what}${shown}.${didYouMean(shown.slice(2, -1), known)}`);
}

export function checkRange(value: number, min: number, max: number, what: string): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  const given = typeof value === 'number' ? value : typeof value;
  return fail('INVALID_CONFIG', `${what} must be a whole number from ${min} to ${max}, got ${given}`);
}

export function requireConsistent(holds: boolean, otherwise: string): void {
  if (!holds) fail('INVALID_KEY', `The key's parameters are inconsistent: ${otherwise}`);
}
