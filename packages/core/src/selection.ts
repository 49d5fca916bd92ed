// Decides whether one provider can serve a request, and says why not.
import type { Offer } from './catalog.ts';
import { shown } from './checks.ts';
import type { KeyScheduleOptions, ModeOptions } from './cipher.ts';
import { CipherloomError } from './errors.ts';
import { fipsApproves, type Policy } from './policy.ts';
import type { Algorithm, EngineOptions, Provider } from './provider.ts';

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

export interface Verdict {
  readonly provider: string;
  /** Those that serve, best first. */
  readonly offers: readonly Offer[];
  /** Why there are none. */
  readonly reason?: string;
}

type Range = readonly [min: number, max: number];

const ANY_ROUNDS: Range = [1, 65_536];
const EFFECTIVE_KEY_BITS: Range = [1, 1024];

const within = (value: number, [min, max]: Range): boolean => Number.isInteger(value) && value >= min && value <= max;

const inWords = ([min, max]: Range): string => (min === max ? `${min}` : `${min} to ${max}`);

const roundsRange = (algorithm: Algorithm, keySize: number): Range => algorithm.allowedRounds?.(keySize) ?? ANY_ROUNDS;

/** What is wrong with the rounds or effective key bits, if anything. */
export function scheduleProblem(algorithm: Algorithm, keySize: number, need: KeyScheduleOptions): string | undefined {
  const { rounds, effectiveKeyBits } = need;
  const range = roundsRange(algorithm, keySize);
  if (rounds !== undefined && !within(rounds, range)) {
    return `${algorithm.name} with a ${keySize}-byte key takes ${inWords(range)} rounds, got ${shown(rounds)}`;
  }
  if (effectiveKeyBits === undefined) return undefined;
  if (!algorithm.takesEffectiveKeyBits) return `${algorithm.name} takes no effectiveKeyBits`;
  if (within(effectiveKeyBits, EFFECTIVE_KEY_BITS)) return undefined;
  return `effectiveKeyBits is ${inWords(EFFECTIVE_KEY_BITS)}, got ${shown(effectiveKeyBits)}`;
}

function engineOptions(algorithm: Algorithm, keySize: number, need: Need): EngineOptions {
  const [min, max] = roundsRange(algorithm, keySize);
  const rounds = need.rounds ?? Math.min(max, Math.max(min, algorithm.defaultRounds));
  return { rounds, effectiveKeyBits: need.effectiveKeyBits, tagLength: need.tagLength };
}

/** A backend's own error goes into `cause`, since nothing keeps the key out of its message. */
export function setUpFailed(provider: string, name: string, cause: unknown): never {
  if (cause instanceof CipherloomError) throw cause;
  throw new CipherloomError('UNSUPPORTED', `Provider "${provider}" failed to set up ${name}`, { cause });
}

export function createEngine<Engine>(
  provider: string,
  definition: Algorithm & { create(key: Uint8Array, options: EngineOptions): Engine },
  key: Uint8Array,
  need: Need,
): Engine {
  try {
    return definition.create(key, engineOptions(definition, need.keySizes[0], need));
  } catch (cause) {
    return setUpFailed(provider, need.name, cause);
  }
}

function fitsMode({ kind, definition }: Offer, need: Need, policy: Policy): boolean {
  if (kind !== 'composed') return definition.mode === need.nativeMode;
  // A mode composed in JavaScript would run outside the FIPS module.
  return need.composable && (policy !== 'fips' || need.mode === 'ECB');
}

/** Why the definition serves none of the key sizes, if it does not. */
function obstacle(definition: Algorithm, need: Need): string | undefined {
  let reason: string | undefined;
  for (const size of need.keySizes) {
    if (!definition.keySizes.includes(size)) reason = `takes no ${size}-byte key`;
    else {
      reason =
        scheduleProblem(definition, size, need) ??
        definition.unavailable?.(size, engineOptions(definition, size, need));
    }
    if (reason === undefined) break;
  }
  return reason;
}

function lacksMode([{ kind, definition }]: readonly Offer[], need: Need): string {
  const isStream = kind !== 'composed' && definition.blockSize === 1;
  return `has no ${need.cipher} in this mode${isStream ? `, but has mode ${definition.mode}` : ''}`;
}

/** `offers` are the provider's offers of the cipher, in any mode. */
export function judge(provider: Provider, offers: readonly Offer[], need: Need, policy: Policy): Verdict {
  const refuse = (reason?: string): Verdict => ({ provider: provider.name, offers: [], reason });
  if (offers.length === 0) return refuse(`has no ${need.cipher}`);
  if (policy === 'fips') {
    if (!fipsApproves(need.cipher, need.mode)) return refuse('may not, as FIPS does not approve it');
    if (!provider.fips?.()) return refuse('is not in FIPS mode');
  }
  const fitting = offers.filter((offer) => fitsMode(offer, need, policy));
  if (fitting.length === 0) return refuse(lacksMode(offers, need));
  const obstacles = fitting.map(({ definition }) => obstacle(definition, need));
  const serving = fitting.filter((_, index) => obstacles[index] === undefined);
  // The last offer is the most general one, so its obstacle says the most.
  return serving.length > 0 ? { provider: provider.name, offers: serving } : refuse(obstacles.at(-1));
}
