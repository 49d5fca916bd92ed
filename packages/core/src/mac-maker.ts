// Finds a MAC's scheme, and gives it the ciphers and engines that the config chooses.
import type { Catalog } from './catalog.ts';
import { checkBytes, checkKeys } from './checks.ts';
import { disposable } from './dispose.ts';
import { fail } from './errors.ts';
import type { MacBackend, MacScheme, MacSpec } from './mac.ts';
import { findStem } from './names.ts';
import type { MacDefinition, MacEngine, Provider } from './provider.ts';
import type { ProviderOrder } from './provider-order.ts';
import type { FullRegistry, Registry } from './registry-types.ts';
import { setUpFailed } from './selection.ts';
import { didYouMean, normalizeName } from './suggest.ts';

const spellings = ({ name, aliases = [] }: MacScheme): string[] => [name, ...aliases].map(normalizeName);

export const findScheme = (schemes: readonly MacScheme[], name: string): MacScheme | undefined =>
  schemes.find((scheme) => spellings(scheme).includes(normalizeName(name)));

/** Splits a name such as `aes-cmac`. The longest MAC name wins, since `des-cbc-mac` ends in `cmac` too. */
function parseMacName(text: string, schemes: readonly MacScheme[], catalog: Catalog): MacSpec {
  const name = normalizeName(text);
  const endings = schemes.flatMap(spellings).filter((spelling) => name.endsWith(spelling));
  const [mac] = endings.sort((a, b) => b.length - a.length);
  if (!mac || mac === name) return { mac: text };
  const stem = name.slice(0, -mac.length);
  const { cipher, keySize } = findStem(stem, catalog) ?? { cipher: stem };
  return { mac, cipher, keySize };
}

function startEngine(provider: string, definition: MacDefinition, givenKey: Uint8Array): MacEngine {
  const key = new Uint8Array(givenKey);
  try {
    const engine = definition.create(key);
    function destroy(): void {
      engine.destroy?.();
      key.fill(0);
    }
    return { start: () => engine.start(), destroy };
  } catch (cause) {
    key.fill(0);
    return setUpFailed(provider, definition.name, cause);
  }
}

function firstEngine(providers: readonly Provider[], name: string, key: Uint8Array): ReturnType<MacBackend['engine']> {
  const reasons: string[] = [];
  for (const { name: provider, macs } of providers) {
    const definition = macs?.find((each) => each.name === name);
    const reason = definition ? definition.unavailable?.() : `has no ${name}`;
    if (definition && reason === undefined) return { provider, engine: startEngine(provider, definition, key) };
    reasons.push(`${provider} ${reason}`);
  }
  return fail('UNSUPPORTED', `Cannot serve ${name}: ${reasons.join('; ')}`);
}

/** `ciphers.cipher` must encrypt whatever the policy. */
export function macMaker(
  schemes: readonly MacScheme[],
  catalog: Catalog,
  order: ProviderOrder,
  ciphers: Pick<Registry, 'policy' | 'info' | 'blockCipher' | 'cipher'>,
): FullRegistry['mac'] {
  return (given, key, options = {}) => {
    checkKeys(options, ['provider'], 'the options');
    const spec = typeof given === 'string' ? parseMacName(given, schemes, catalog) : given;
    checkKeys(spec, ['mac', 'cipher', 'keySize', 'tagLength', 'padding'], 'a MAC spec');
    if (!spec.mac) fail('INVALID_CONFIG', "A MAC spec needs a mac, as in { mac: 'CMAC', cipher: 'AES' }");
    const known = schemes.map(({ name }) => name);
    const scheme =
      findScheme(schemes, spec.mac) ??
      fail('UNKNOWN_ALGORITHM', `Unknown MAC "${String(spec.mac)}".${didYouMean(spec.mac, known)}`);
    checkBytes(key, 'The key', 'INVALID_KEY');
    const { policy, info } = ciphers;
    if (policy === 'fips') fail('POLICY', `The fips policy refuses ${scheme.name}, which runs outside the FIPS module`);
    const backend: MacBackend = {
      policy,
      info,
      blockCipher: (cipher, part) => ciphers.blockCipher(cipher, part, options),
      cipher: (cipherSpec, part) => ciphers.cipher(cipherSpec, part, options),
      engine: (name, part) => firstEngine(order.candidates(name, options.provider), name, part),
    };
    return disposable(scheme.create(spec, key, backend));
  };
}
