// Decides whether a provider's offers can serve a request, and says why not.
import type { Offer } from './catalog.ts';
import { shown } from './checks.ts';
import type { KeyScheduleOptions, ModeOptions } from './cipher.ts';
import { CipherloomError } from './errors.ts';
import { fipsApproves, type Policy } from './policy.ts';
import type { Algorithm, CipherDefinition, EngineOptions, Provider } from './provider.ts';

export interface Need extends KeyScheduleOptions, ModeOptions {
  readonly name: string;
  readonly cipher: string;
  readonly mode: string;
  /** Serving any one of these is enough. Each is the size of one key. */
  readonly keySizes: readonly number[];
  /** The mode of the whole ciphers that would do. */
  readonly nativeMode?: string;
  readonly composable: boolean;
}

const within = (value: number, [min, max]: readonly [number, number]): boolean =>
  Number.isInteger(value) && value >= min && value <= max;

const roundsRange = (algorithm: Algorithm, keySize: number): readonly [number, number] =>
  algorithm.allowedRounds?.(keySize) ?? [1, 1 << 16];

/** What is wrong with the rounds or effective key bits, if anything. */
export function scheduleProblem(algorithm: Algorithm, keySize: number, need: KeyScheduleOptions): string | undefined {
  const { rounds, effectiveKeyBits } = need;
  const range = roundsRange(algorithm, keySize);
  if (rounds !== undefined && !within(rounds, range)) {
    return `${algorithm.name} with a ${keySize}-byte key takes ${[...new Set(range)].join(' to ')} rounds, got ${shown(rounds)}`;
  }
  if (effectiveKeyBits === undefined) return undefined;
  if (!algorithm.takesEffectiveKeyBits) return `${algorithm.name} takes no effectiveKeyBits`;
  return within(effectiveKeyBits, [1, 1024])
    ? undefined
    : `effectiveKeyBits is 1 to 1024, got ${shown(effectiveKeyBits)}`;
}

function engineOptions(algorithm: Algorithm, keySize: number, need: Need): EngineOptions {
  const [min, max] = roundsRange(algorithm, keySize);
  const rounds = need.rounds ?? Math.min(max, Math.max(min, algorithm.defaultRounds));
  return { rounds, effectiveKeyBits: need.effectiveKeyBits, tagLength: need.tagLength };
}

/** A backend's own error goes into `cause`, since nothing keeps the key out of its message. */
export function createEngine<Engine>(
  provider: string,
  definition: Algorithm & { create(key: Uint8Array, options: EngineOptions): Engine },
  key: Uint8Array,
  need: Need,
): Engine {
  try {
    return definition.create(key, engineOptions(definition, need.keySizes[0], need));
  } catch (cause) {
    if (cause instanceof CipherloomError) throw cause;
    throw new CipherloomError('UNSUPPORTED', `Provider "${provider}" failed to set up ${need.name}`, { cause });
  }
}

function reasonAgainst({ kind, definition }: Offer, need: Need, policy: Policy): string | undefined {
  if (kind === 'composed' ? !need.composable : definition.mode !== need.nativeMode) return '';
  // A mode composed in JavaScript would run outside the FIPS module.
  if (policy === 'fips' && kind === 'composed' && need.mode !== 'ECB') return '';
  let reason: string | undefined;
  for (const size of need.keySizes) {
    reason = definition.keySizes.includes(size)
      ? (scheduleProblem(definition, size, need) ??
        definition.unavailable?.(size, engineOptions(definition, size, need)))
      : `takes no ${size}-byte key`;
    if (!reason) break;
  }
  return reason;
}

/** The offers that serve, best first, or the reason why none does. */
export function select(provider: Provider, offers: readonly Offer[], need: Need, policy: Policy): Offer[] | string {
  if (offers.length === 0) return `has no ${need.cipher}`;
  if (policy === 'fips') {
    if (!fipsApproves(need.cipher, need.mode)) return 'may not, as FIPS does not approve it';
    if (!provider.fips?.()) return 'is not in FIPS mode';
  }
  const reasons = offers.map((offer) => reasonAgainst(offer, need, policy));
  const serving = offers.filter((_, index) => reasons[index] === undefined);
  if (serving.length > 0) return serving;
  const { blockSize, mode } = offers[0].definition as CipherDefinition;
  return (
    reasons.findLast(Boolean) ?? `has no ${need.cipher} in this mode${blockSize > 1 ? '' : `, but has mode ${mode}`}`
  );
}
