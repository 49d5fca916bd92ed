// The one choice of backend, which `cipher`, `blockCipher`, `explain`, `providersFor` and `list` all report.
import type { Catalog, Offer } from './catalog.ts';
import type { Direction } from './cipher.ts';
import type { Policy } from './policy.ts';
import type { Provider } from './provider.ts';
import type { ProviderOrder } from './provider-order.ts';
import type { Crossover } from './registry-types.ts';
import { judge, type Need, type Verdict } from './selection.ts';

export interface Server {
  readonly provider: string;
  /** Best first. */
  readonly offers: readonly Offer[];
}

export interface Decision extends Server {
  /** The provider that keeps the messages of `from` bytes or more, in each direction that has a size. */
  readonly longMessages?: Server & { readonly from: Partial<Record<Direction, number>> };
}

export interface Choice {
  /** Absent when no provider serves. */
  readonly decision?: Decision;
  /** Of the providers that had to be asked, best first. */
  readonly verdicts: readonly Verdict[];
}

export interface Chooser {
  /** Reads no provider after the first that serves synchronous calls, unless a crossover names one. */
  choose(need: Need, pin?: string): Choice;
  /** The same choice, followed by the verdicts of all the other providers. */
  survey(need: Need): Choice;
}

const servesAtOnce = ({ offers }: Server): boolean => offers.some(({ kind }) => kind !== 'async');

function keptFrom({ keptFrom = {} }: Crossover, need: Need): Partial<Record<Direction, number>> | undefined {
  // The ciphertext-stealing modes run on CBC's engines, and so share its sizes.
  const sizes = keptFrom[need.mode] ?? keptFrom[need.nativeMode ?? need.mode];
  return typeof sizes === 'number' ? { encrypt: sizes, decrypt: sizes } : sizes;
}

export function createChooser(
  catalog: Catalog,
  order: ProviderOrder,
  crossovers: readonly Crossover[],
  policy: Policy,
): Chooser {
  const ask = (provider: Provider, need: Need): Verdict =>
    judge(provider, catalog.offers(provider, need.cipher), need, policy);

  /** The provider that a crossover puts before the one that the order gave. */
  function overtaker(first: Verdict, need: Need): { verdict: Verdict; crossover: Crossover } | undefined {
    if (order.hasPreference(need.cipher)) return undefined;
    for (const crossover of crossovers) {
      const { cipher, provider, insteadOf, modes } = crossover;
      if (cipher !== need.cipher || insteadOf !== first.provider || (modes && !modes.includes(need.mode))) continue;
      const verdict = ask(order.named(provider), need);
      if (servesAtOnce(verdict)) return { verdict, crossover };
    }
    return undefined;
  }

  function choose(need: Need, pin?: string): Choice {
    const passed: Verdict[] = [];
    // Providers that only answer asynchronously keep those calls, whoever comes after them.
    const withPassed = ({ provider, offers }: Server): Server => ({
      provider,
      offers: [...passed.flatMap((verdict) => verdict.offers), ...offers],
    });

    for (const provider of order.candidates(need.cipher, pin)) {
      const verdict = ask(provider, need);
      if (!servesAtOnce(verdict)) {
        passed.push(verdict);
        continue;
      }
      const faster = pin === undefined ? overtaker(verdict, need) : undefined;
      if (!faster) return { decision: withPassed(verdict), verdicts: [...passed, verdict] };
      const from = keptFrom(faster.crossover, need);
      return {
        decision: { ...withPassed(faster.verdict), longMessages: from && { ...verdict, from } },
        verdicts: [...passed, faster.verdict, verdict],
      };
    }

    const asyncOnly = passed.find(({ offers }) => offers.length > 0);
    return { decision: asyncOnly && withPassed({ provider: asyncOnly.provider, offers: [] }), verdicts: passed };
  }

  function survey(need: Need): Choice {
    const { decision, verdicts } = choose(need);
    const unasked = order
      .candidates(need.cipher)
      .filter(({ name }) => !verdicts.some(({ provider }) => provider === name));
    return { decision, verdicts: [...verdicts, ...unasked.map((provider) => ask(provider, need))] };
  }

  return { choose, survey };
}
