// Turns measurements into one provider for each cipher, which is what `prefer` holds.

import { createLoom } from 'cipherloom';
import type { Comparison } from 'cipherloom/conformance';
import type { Config, Explanation, ProviderVerdict } from 'cipherloom/core';

/** A smaller lead than this is as likely to be noise, so the provider in use stays. */
const WORTHWHILE_GAIN = 1.05;

export interface Choice {
  readonly cipher: string;
  /** Absent when there is nothing to save for this cipher. */
  readonly provider?: string;
  /** Who served the first measured spec before. */
  readonly before?: string;
  /** Faster providers that would move some of the cipher's calls to tables. */
  readonly passedOver: readonly string[];
}

/** Seconds to encrypt and decrypt a megabyte in every measured spec, fastest first, for the providers that serve them all. */
function costsOf(comparisons: readonly Comparison[]): Map<string, number> {
  const outcomes = comparisons.flatMap(({ providers }) => providers).filter(({ serves }) => serves !== 'async');
  const costs: [string, number][] = [];
  for (const name of new Set(outcomes.map(({ provider }) => provider))) {
    const speeds = outcomes.flatMap(({ provider, speed }) => (provider === name && speed ? speed : []));
    if (speeds.length < comparisons.length) continue;
    costs.push([name, speeds.reduce((sum, { encrypt, decrypt }) => sum + 1 / encrypt + 1 / decrypt, 0)]);
  }
  return new Map(costs.sort(([, a], [, b]) => a - b));
}

/** The chosen provider, those that take some message sizes from it, and those that take asynchronous calls. */
function inUse({ provider: chosen, providers, routes = [] }: Explanation): ProviderVerdict[] {
  const place = providers.findIndex(({ provider }) => provider === chosen);
  return providers.filter(
    ({ provider, serves }, index) =>
      index === place || (serves === 'async' && index < place) || routes.some((route) => route.provider === provider),
  );
}

/** A provider that states no technique gets the benefit of the doubt neither as the old nor as the new one. */
function losesProtection(before: Explanation, after: Explanation): boolean {
  const next = inUse(after);
  const exposed = next.some(({ technique }) => technique === 'tables' || technique === undefined);
  const isKept = (name: string): boolean => next.some(({ provider }) => provider === name);
  return exposed && inUse(before).some(({ provider, technique }) => technique !== 'tables' && !isKept(provider));
}

/** A preference applies to every mode of a cipher, so every mode is looked at, measured or not. */
function movesToTables(config: Config, cipher: string, provider: string): boolean {
  const before = createLoom(config);
  const others = Object.entries(config.prefer ?? {}).filter(([name]) => before.info(name).name !== cipher);
  const after = createLoom({ ...config, prefer: Object.fromEntries([...others, [cipher, provider]]) });
  const modes = before.list().find(({ name }) => name === cipher)?.modes ?? [];
  return modes.some((mode) => losesProtection(before.explain({ cipher, mode }), after.explain({ cipher, mode })));
}

/** `config` is what the file alone says: a provider that only a flag or the environment named cannot be saved in it. */
export function chooseWinners(comparisons: readonly Comparison[], config: Config, allowTables: boolean): Choice[] {
  const loom = createLoom(config);
  return [...new Set(comparisons.map(({ description }) => description.cipher))].map((cipher): Choice => {
    const measured = comparisons.filter(({ description }) => description.cipher === cipher);
    const costs = costsOf(measured);
    const ranked = [...costs.keys()].filter((name) => loom.providers.includes(name));
    if (ranked.length === 0 || costs.size < 2) return { cipher, passedOver: [] };

    const before = loom.explain({ cipher, mode: measured[0].description.mode }).provider;
    const costNow = (before && costs.get(before)) || Number.POSITIVE_INFINITY;
    const contenders = ranked.filter(
      (name) => name === before || (costs.get(name) as number) * WORTHWHILE_GAIN < costNow,
    );
    const provider = contenders.find((name) => allowTables || !movesToTables(config, cipher, name));
    const faster = provider ? contenders.slice(0, contenders.indexOf(provider)) : contenders;
    return { cipher, provider, before, passedOver: faster };
  });
}
