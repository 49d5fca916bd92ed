// The default choice for ciphers that OpenSSL has and we have too. OpenSSL comes first in the order of providers,
// but each call into it has a fixed cost, and it runs these ciphers a block at a time. So our own engine serves,
// and only the long messages that OpenSSL is faster for go to it. `npm run bench -- routing` checks the table.
import type { BlockCipher, Cipher, CipherListing, Explanation, ProviderChoice, Registry } from '@cipherloom/core';

const OPENSSL = 'node';
const NEVER = Number.POSITIVE_INFINITY;

/** The message size in bytes from which OpenSSL is faster, in both directions or in each. */
type Crossover = number | { readonly encrypt: number };

interface Rule {
  readonly own: 'wasm' | 'js';
  /** By mode. Modes that are left out stay on our own engine. */
  readonly openSslFrom: Readonly<Record<string, Crossover>>;
}

/** For a cipher without a kernel. OpenSSL keeps its context between messages in the first group of modes. */
function bulkModes(kept: number, fresh: number): Rule['openSslFrom'] {
  return { ECB: kept, CBC: kept, CTR: 2 * kept, GCM: fresh, CFB: fresh, OFB: fresh, XTS: fresh, OCB: fresh };
}

/** AES and ChaCha20 are not here, so they never leave OpenSSL. */
function ruleFor(cipher: string): Rule | undefined {
  switch (cipher) {
    case 'Blowfish':
    case 'DES_EDE':
    case 'SM4':
      return { own: 'wasm', openSslFrom: {} };
    case 'CAST5':
    case 'IDEA':
      return { own: 'wasm', openSslFrom: { CBC: { encrypt: 4096 } } };
    case 'DES':
      return { own: 'wasm', openSslFrom: { CFB1: 24 } };
    case 'Camellia':
      return { own: 'wasm', openSslFrom: { CBC: { encrypt: 1024 }, OFB: 4096, CFB8: { encrypt: 256 }, CFB1: 2 } };
    case 'ARIA':
      return { own: 'js', openSslFrom: { ...bulkModes(112, 288), GCM: 112, CCM: 64, CFB8: 24, CFB1: 2 } };
    case 'SEED':
    case 'RC2':
      return { own: 'js', openSslFrom: bulkModes(256, 1024) };
    case 'RC4':
      return { own: 'js', openSslFrom: { STREAM: 4096 } };
    default:
      return undefined;
  }
}

type Sizes = Readonly<Record<'encrypt' | 'decrypt', number>>;

function crossovers({ openSslFrom }: Rule, mode: string): Sizes {
  const from = openSslFrom[mode.replace(/-CS\d$/, '')] ?? NEVER;
  return typeof from === 'number' ? { encrypt: from, decrypt: from } : { encrypt: from.encrypt, decrypt: NEVER };
}

function routeCipher(own: Cipher, openSsl: Cipher, from: Sizes): Cipher {
  // Data that is not bytes has to reach a cipher, which says what is wrong with it.
  const pick = (size: number, data: Uint8Array): Cipher => (data?.length >= size ? openSsl : own);
  return {
    ...own,
    encrypt: (data, options) => pick(from.encrypt, data).encrypt(data, options),
    decrypt: (data, options) => pick(from.decrypt, data).decrypt(data, options),
    encryptAsync: (data, options) => pick(from.encrypt, data).encryptAsync(data, options),
    decryptAsync: (data, options) => pick(from.decrypt, data).decryptAsync(data, options),
    // A session's length is not known, so it counts as long.
    encryptor: (from.encrypt < NEVER ? openSsl : own).encryptor,
    decryptor: (from.decrypt < NEVER ? openSsl : own).decryptor,
    destroy() {
      own.destroy();
      openSsl.destroy();
    },
  };
}

function routeBlocks(own: BlockCipher, openSsl: BlockCipher, from: Sizes): BlockCipher {
  return {
    ...own,
    encryptBlocks: (input, output) => (input?.length >= from.encrypt ? openSsl : own).encryptBlocks(input, output),
    decryptBlocks: (input, output) => (input?.length >= from.decrypt ? openSsl : own).decryptBlocks(input, output),
    destroy() {
      own.destroy();
      openSsl.destroy();
    },
  };
}

/** `first` is what the order of providers gave. It stands where no rule applies, or our own engine cannot run. */
function reconsider<Keyed extends Cipher | BlockCipher>(
  first: Keyed,
  rule: Rule | undefined,
  mode: string,
  create: (choice: ProviderChoice) => Keyed,
  route: (own: Keyed, openSsl: Keyed, from: Sizes) => Keyed,
): Keyed {
  if (!rule) return first;
  let own: Keyed;
  try {
    own = create({ provider: rule.own });
  } catch (error) {
    if ((error as { code?: string }).code === 'UNSUPPORTED') return first;
    first.destroy();
    throw error;
  }
  const from = crossovers(rule, mode);
  if (from.encrypt < NEVER) return route(own, first, from);
  first.destroy();
  return own;
}

function reexplain(explanation: Explanation, rule: Rule | undefined): Explanation {
  const own = explanation.providers.find(({ provider, serves }) => provider === rule?.own && serves);
  if (!rule || !own) return explanation;
  const from = crossovers(rule, explanation.description.mode);
  const routes = (['encrypt', 'decrypt'] as const)
    .filter((direction) => from[direction] < NEVER)
    .map((direction) => ({ provider: OPENSSL, direction, fromBytes: from[direction] }));
  const providers = [own, ...explanation.providers.filter((verdict) => verdict !== own)];
  return { ...explanation, provider: own.provider, providers, ...(routes.length > 0 && { routes }) };
}

function relist(listing: CipherListing, rule: Rule | undefined): CipherListing {
  if (!rule || !listing.providers.includes(rule.own)) return listing;
  return { ...listing, providers: [...new Set([rule.own, ...listing.providers])] };
}

/** Leaves alone a call that pins a provider, and the ciphers named in `prefer`. */
export function withRouting(registry: Registry, prefer: Readonly<Record<string, string>> = {}): Registry {
  const preferred = Object.keys(prefer);
  function ruleAfter(provider: string | undefined, cipher: string, pin?: string): Rule | undefined {
    const rule = provider === OPENSSL && pin === undefined ? ruleFor(cipher) : undefined;
    return rule && !preferred.some((name) => registry.info(name).name === cipher) ? rule : undefined;
  }

  const explain: Registry['explain'] = (spec) => {
    const explanation = registry.explain(spec);
    return reexplain(explanation, ruleAfter(explanation.provider, explanation.description.cipher));
  };

  return {
    ...registry,
    explain,
    list: () => registry.list().map((listing) => relist(listing, ruleAfter(listing.providers[0], listing.name))),
    providersFor: (spec) => explain(spec).providers.flatMap(({ provider, serves }) => (serves ? provider : [])),
    cipher(spec, key, options) {
      const first = registry.cipher(spec, key, options);
      const { cipher, mode } = first.description;
      const rule = ruleAfter(first.provider, cipher, options?.provider);
      return reconsider(first, rule, mode, (choice) => registry.cipher(spec, key, choice), routeCipher);
    },
    blockCipher(cipher, key, options) {
      const first = registry.blockCipher(cipher, key, options);
      const rule = ruleAfter(first.provider, first.name, options?.provider);
      const create = (choice: ProviderChoice): BlockCipher =>
        registry.blockCipher(cipher, key, { ...options, ...choice });
      return reconsider(first, rule, 'ECB', create, routeBlocks);
    },
  };
}
