// Which provider offers what. A provider is read only when a search reaches it, so unused ones can load lazily.
import { isBytes } from './checks.ts';
import type { CipherInfo } from './cipher.ts';
import { COMMON_NAMES, type Names } from './common-names.ts';
import { fail } from './errors.ts';
import type {
  Algorithm,
  AsyncCipherEngine,
  BlockDefinition,
  CipherDefinition,
  OpenSslName,
  Provider,
} from './provider.ts';
import { didYouMean, normalizeName } from './suggest.ts';

export type Offer =
  | { kind: 'async'; definition: CipherDefinition<AsyncCipherEngine> }
  | { kind: 'native'; definition: CipherDefinition }
  | { kind: 'composed'; definition: BlockDefinition };

/** The part of a name before its mode, such as `des-ede3`. */
export interface Stem extends OpenSslName {
  readonly cipher: string;
}

export interface Catalog {
  /** A provider's offers of one cipher, best first. */
  offers(provider: Provider, cipher: string): readonly Offer[];
  /** The first definition of a cipher, without reading the providers after it. */
  find(cipher: string): Algorithm | undefined;
  /** Like `find`, but a miss is an error. */
  get(cipher: string): Algorithm;
  /** The definitions of a cipher from every provider, or only from the first that has it. */
  definitions(cipher: string, from?: 'all' | 'first'): Algorithm[];
  /** One of the common ciphers' OpenSSL names, if a provider has that cipher. A miss reads no provider. */
  commonStem(name: string): Stem | undefined;
  /** A cipher's name, or an alias or OpenSSL name that its provider states. A miss reads every provider. */
  statedStem(name: string): Stem | undefined;
  names(): string[];
}

/** Every key is a normalized name. */
interface NameIndex {
  /** From an alias to the cipher's own name. */
  readonly aliases: Map<string, string>;
  readonly stems: Map<string, Stem>;
}

interface ProviderIndex extends NameIndex {
  readonly offers: Map<string, Offer[]>;
}

function indexNames(ciphers: readonly Names[]): NameIndex {
  const index: NameIndex = { aliases: new Map(), stems: new Map() };
  for (const { name, aliases = [], openSslNames = {} } of ciphers) {
    for (const alias of [name, ...aliases]) {
      index.aliases.set(normalizeName(alias), name);
      if (!index.stems.has(normalizeName(alias))) index.stems.set(normalizeName(alias), { cipher: name });
    }
    for (const [stem, implied] of Object.entries(openSslNames)) {
      index.stems.set(normalizeName(stem), { ...implied, cipher: name });
    }
  }
  return index;
}

const commonNames = /* @__PURE__ */ indexNames(COMMON_NAMES);

/** What all the common spellings of a cipher's name have in common. */
function lookupKey(cipher: string): string {
  const name = normalizeName(cipher);
  return normalizeName(commonNames.aliases.get(name) ?? name);
}

/** With the key sizes of all the definitions, and the other facts of the first. */
export function infoOf(definitions: readonly Algorithm[]): CipherInfo {
  const [{ name, blockSize, defaultRounds, strength = 'unrated' }] = definitions;
  const keySizes = [...new Set(definitions.flatMap((each) => each.keySizes))].sort((a, b) => a - b);
  const keySize = Math.max(...definitions.flatMap((each) => each.keySize ?? each.keySizes));
  const maxKeySize = keySizes[keySizes.length - 1];
  return { name, blockSize, keySize, minKeySize: keySizes[0], maxKeySize, keySizes, defaultRounds, strength };
}

function whatIsMissing({ kind, definition }: Offer): string | undefined {
  if (!definition?.name) return 'a name';
  if (!Number.isInteger(definition.blockSize) || definition.blockSize < 1) return 'a blockSize in whole bytes';
  if (!(definition.keySizes?.[0] > 0)) return 'a list of keySizes';
  if (typeof definition.create !== 'function') return 'a create function';
  if (kind !== 'composed' && !definition.mode) return 'a mode';
  if (!Array.isArray(definition.aliases ?? [])) return 'a list as its aliases';
  return undefined;
}

function listOffers(provider: Provider, kind: Offer['kind'], list: 'asyncCiphers' | 'ciphers' | 'blocks'): Offer[] {
  const { [list]: definitions = [] } = provider;
  if (!Array.isArray(definitions)) fail('INVALID_CONFIG', `The ${list} of provider "${provider.name}" must be a list`);
  return definitions.map((definition) => {
    const offer = { kind, definition } as Offer;
    const missing = whatIsMissing(offer);
    return missing ? fail('INVALID_CONFIG', `A cipher of provider "${provider.name}" lacks ${missing}`) : offer;
  });
}

function indexProvider(provider: Provider): ProviderIndex {
  const bestFirst = [
    ...listOffers(provider, 'async', 'asyncCiphers'),
    ...listOffers(provider, 'native', 'ciphers'),
    ...listOffers(provider, 'composed', 'blocks'),
  ];
  const offers = new Map<string, Offer[]>();
  for (const offer of bestFirst) {
    const key = lookupKey(offer.definition.name);
    offers.set(key, [...(offers.get(key) ?? []), offer]);
  }
  return { ...indexNames(bestFirst.map(({ definition }) => definition)), offers };
}

export function createCatalog(providers: readonly Provider[]): Catalog {
  const indexes = new Map<Provider, ProviderIndex>();

  function indexOf(provider: Provider): ProviderIndex {
    const index = indexes.get(provider) ?? indexProvider(provider);
    indexes.set(provider, index);
    return index;
  }

  function firstAnswer<Answer>(ask: (provider: Provider) => Answer | undefined): Answer | undefined {
    for (const provider of providers) {
      const answer = ask(provider);
      if (answer) return answer;
    }
    return undefined;
  }

  const offers: Catalog['offers'] = (provider, cipher) => indexOf(provider).offers.get(lookupKey(cipher)) ?? [];

  const findByName = (name: string): Algorithm | undefined =>
    firstAnswer((provider) => offers(provider, name)[0]?.definition);

  /** A cipher's own name wins over another's alias. */
  function find(cipher: string): Algorithm | undefined {
    const definition = findByName(cipher);
    if (definition) return definition;
    const name = firstAnswer((provider) => indexOf(provider).aliases.get(normalizeName(cipher)));
    return name === undefined ? undefined : findByName(name);
  }

  function get(cipher: string): Algorithm {
    // Bytes here are the key, from swapped arguments, and a Buffer would print itself in the error below.
    if (isBytes(cipher)) fail('UNKNOWN_ALGORITHM', "The cipher must be a name such as 'AES', got bytes");
    const definition = find(cipher);
    if (definition) return definition;
    return fail('UNKNOWN_ALGORITHM', `No configured provider has "${String(cipher)}".${didYouMean(cipher, names())}`);
  }

  function names(): string[] {
    const keys = new Set(providers.flatMap((provider) => [...indexOf(provider).offers.keys()]));
    return [...keys].map((key) => get(key).name);
  }

  return {
    offers,
    find,
    get,
    names,
    definitions(cipher, from = 'all') {
      const { name } = get(cipher);
      const found: Algorithm[] = [];
      for (const provider of providers) {
        for (const offer of offers(provider, name)) found.push(offer.definition);
        if (from === 'first' && found.length > 0) break;
      }
      return found;
    },
    commonStem(name) {
      const stem = commonNames.stems.get(name);
      return stem && find(stem.cipher) ? stem : undefined;
    },
    statedStem: (name) => firstAnswer((provider) => indexOf(provider).stems.get(name)),
  };
}
