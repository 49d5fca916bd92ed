// Reports of the choice of backend, for one spec and for every cipher.
import { infoOf } from './catalog.ts';
import type { Spec } from './cipher.ts';
import { type Context, copyDescription } from './keyed.ts';
import type { Mode } from './mode.ts';
import { encryptRefusal } from './policy.ts';
import type { CipherListing, Explanation, ProviderVerdict } from './registry-types.ts';
import { needOf, type Request } from './request.ts';
import type { Verdict } from './selection.ts';

function report({ provider, offers, reason }: Verdict): ProviderVerdict {
  if (offers.length === 0) return { provider, serves: false, reason };
  const { kind, definition } = offers.find((offer) => offer.kind !== 'async') ?? offers[0];
  const { technique } = definition;
  return technique ? { provider, serves: kind, technique } : { provider, serves: kind };
}

export function explainRequest({ chooser, policy }: Context, request: Request): Explanation {
  const { mode, description } = request;
  const { decision, verdicts } = chooser.survey(needOf(request));
  const keySize = description.keySize / (mode.keyCount ?? 1);
  const explanation = {
    description: copyDescription(description),
    provider: decision?.provider,
    providers: verdicts.map(report),
    encryptRefusal: encryptRefusal(policy, { description, keySize, deterministic: mode.deterministic }),
  };
  if (!decision?.longMessages) return explanation;
  const { provider, from } = decision.longMessages;
  const routes = (['encrypt', 'decrypt'] as const).flatMap((direction) => {
    const fromBytes = from[direction];
    return fromBytes === undefined ? [] : [{ provider, direction, fromBytes }];
  });
  return { ...explanation, routes };
}

export const servingProviders = ({ providers }: Explanation): string[] =>
  providers.filter(({ serves }) => serves).map(({ provider }) => provider);

function listCipher(context: Context, cipher: string, modes: readonly Mode[]): CipherListing {
  function explainIfServed(spec: Spec): Explanation[] {
    try {
      const explanation = explainRequest(context, context.resolver.resolve(spec));
      return explanation.provider ? [explanation] : [];
    } catch {
      return []; // The mode does not take this block size.
    }
  }
  const served = modes.flatMap((mode) => explainIfServed({ cipher, mode: mode.name }));
  const serving = new Set(served.flatMap(servingProviders));
  // Where the order differs between modes, a block cipher is listed in that of its bare blocks.
  const ranking = served.find(({ description }) => description.mode === 'ECB') ?? served.at(0);
  return {
    ...infoOf(context.catalog.definitions(cipher)),
    providers: ranking?.providers.map(({ provider }) => provider).filter((provider) => serving.has(provider)) ?? [],
    modes: served.map(({ description }) => description.mode),
  };
}

export function listCiphers(context: Context, modes: readonly Mode[]): CipherListing[] {
  return context.catalog
    .names()
    .sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
    .map((cipher) => listCipher(context, cipher, modes))
    .filter((listing) => listing.modes.length > 0);
}
