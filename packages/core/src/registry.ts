// Checks a config, and wires the parts that answer each method of a Registry.
import { createCatalog, infoOf } from './catalog.ts';
import { checkKeys } from './checks.ts';
import { createChooser } from './choice.ts';
import type { Spec } from './cipher.ts';
import { fail } from './errors.ts';
import { explainRequest, listCiphers, servingProviders } from './explain.ts';
import { blockCipherMaker, type Context, cipherMaker, copyDescription } from './keyed.ts';
import { findScheme, macMaker } from './mac-maker.ts';
import { parsePolicy } from './policy.ts';
import { checkProviders, createProviderOrder } from './provider-order.ts';
import type { FullRegistry, Registry, RegistryOptions } from './registry-types.ts';
import { checkSchedule, createResolver, needOf, type Request } from './request.ts';
import { createSpecCache } from './spec-cache.ts';

/** Refuses anything but a list whose every entry has this member. */
function checkList(list: unknown, member: string, message: string): void {
  if (!Array.isArray(list) || list.some((entry) => !entry?.[member])) fail('INVALID_CONFIG', message);
}

/** A registry over exactly these providers and modes. */
export function createRegistry(options: RegistryOptions): FullRegistry {
  checkKeys(options, ['providers', 'modes', 'macs', 'crossovers', 'prefer', 'policy'], 'the config');
  const policy = parsePolicy(options.policy);
  const providers = checkProviders(options.providers);
  const { modes = [], macs = [], crossovers = [], prefer } = options;
  checkList(modes, 'configure', 'modes must list mode objects, such as gcmMode');
  checkList(macs, 'create', 'macs must list MAC objects');
  checkList(crossovers, 'insteadOf', 'crossovers must list crossover objects');

  const catalog = createCatalog(providers);
  const ownName = (algorithm: string): string => (findScheme(macs, algorithm) ?? catalog.get(algorithm)).name;
  const order = createProviderOrder(providers, ownName, prefer);
  const resolver = createResolver(catalog, modes);
  const chooser = createChooser(catalog, order, crossovers, policy);
  const context: Context = { providers, policy, catalog, resolver, chooser };

  const requests = createSpecCache<Request>();
  function resolveAndCheck(spec: Spec): Request {
    const request = resolver.resolve(spec);
    checkSchedule(catalog, needOf(request));
    return request;
  }
  const explain: Registry['explain'] = (spec) => explainRequest(context, requests.get(spec, resolveAndCheck));
  const info: Registry['info'] = (cipher) => infoOf(catalog.definitions(cipher));
  const blockCipher = blockCipherMaker(context);

  return {
    policy,
    providers: providers.map(({ name }) => name),
    info,
    list: () => listCiphers(context, modes),
    describe: (spec) => copyDescription(requests.get(spec, resolveAndCheck).description),
    explain,
    providersFor: (spec) => servingProviders(explain(spec)),
    blockCipher,
    cipher: cipherMaker(context, policy),
    mac: macMaker(macs, catalog, order, { policy, info, blockCipher, cipher: cipherMaker(context, 'legacy') }),
  };
}
