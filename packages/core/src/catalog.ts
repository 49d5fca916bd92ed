// Which provider offers what. A provider is read only when a search reaches it, so unused ones can load lazily.
import type { CipherInfo } from './cipher.ts';
import { fail } from './errors.ts';
import type { Algorithm, AsyncCipherEngine, BlockDefinition, CipherDefinition, Provider } from './provider.ts';
import { didYouMean, normalizeName } from './suggest.ts';

export type Offer =
  | { kind: 'async'; definition: CipherDefinition<AsyncCipherEngine> }
  | { kind: 'native'; definition: CipherDefinition }
  | { kind: 'composed'; definition: BlockDefinition };

export interface Catalog {
  /** A provider's offers of one cipher, best first. */
  offers(provider: Provider, cipher: string): readonly Offer[];
  /** The first definition of a cipher, without reading the providers after it. */
  find(cipher: string): Algorithm | undefined;
  /** Like `find`, but a miss is an error. */
  get(cipher: string): Algorithm;
  /** With the key sizes of every provider. */
  info(cipher: string): CipherInfo;
  names(): string[];
}

const ALIASES: readonly [RegExp, string][] = [
  [/^bf$/, 'blowfish'],
  [/^cast(128)?$/, 'cast5'],
  [/^(3des|des3|desede3|t(riple)?des)$/, 'desede'],
  [/^rijndael128$/, 'aes'],
  [/^arcfour$/, 'rc4'],
  [/^safer(\+|plus)$/, 'saferp'],
];

function lookupKey(cipher: string): string {
  const name = normalizeName(cipher);
  return ALIASES.find(([pattern]) => pattern.test(name))?.[1] ?? name;
}

export function infoOf(definitions: readonly Algorithm[]): CipherInfo {
  const [{ name, blockSize, defaultRounds, strength = 'unrated' }] = definitions;
  const keySizes = [...new Set(definitions.flatMap((each) => each.keySizes))].sort((a, b) => a - b);
  const keySize = Math.max(...definitions.flatMap((each) => each.keySize ?? each.keySizes));
  const maxKeySize = keySizes[keySizes.length - 1];
  return { name, blockSize, keySize, minKeySize: keySizes[0], maxKeySize, keySizes, defaultRounds, strength };
}

function indexOffers(provider: Provider): Map<string, Offer[]> {
  const index = new Map<string, Offer[]>();
  const lists = { async: provider.asyncCiphers, native: provider.ciphers, composed: provider.blocks };
  for (const [kind, definitions = []] of Object.entries(lists)) {
    for (const definition of Array.isArray(definitions) ? definitions : [undefined]) {
      const { name, blockSize, keySizes, create, mode = kind === 'composed' } = definition ?? {};
      if (!(name && Number.isInteger(blockSize) && blockSize > 0 && keySizes?.[0] > 0 && create?.call && mode)) {
        fail(
          'INVALID_CONFIG',
          `A cipher of provider "${provider.name}" lacks name, blockSize, keySizes, create or mode`,
        );
      }
      const key = lookupKey(name);
      index.set(key, [...(index.get(key) ?? []), { kind, definition } as Offer]);
    }
  }
  return index;
}

export function createCatalog(providers: readonly Provider[]): Catalog {
  const indexes = new Map<Provider, Map<string, Offer[]>>();
  function indexOf(provider: Provider): Map<string, Offer[]> {
    const index = indexes.get(provider) ?? indexOffers(provider);
    indexes.set(provider, index);
    return index;
  }
  const offers: Catalog['offers'] = (provider, cipher) => indexOf(provider).get(lookupKey(cipher)) ?? [];

  function find(cipher: string): Algorithm | undefined {
    for (const provider of providers) {
      const [offer] = offers(provider, cipher);
      if (offer) return offer.definition;
    }
    return undefined;
  }

  const names = (): string[] => [
    ...new Set(providers.flatMap((provider) => [...indexOf(provider).keys()].map((key) => get(key).name))),
  ];

  const get = (cipher: string): Algorithm =>
    find(cipher) ?? fail('UNKNOWN_ALGORITHM', `No configured provider has "${cipher}".${didYouMean(cipher, names())}`);

  function info(cipher: string): CipherInfo {
    const { name } = get(cipher);
    return infoOf(providers.flatMap((provider) => offers(provider, name).map((offer) => offer.definition)));
  }

  return { offers, find, get, info, names };
}
