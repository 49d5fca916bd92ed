import type {
  BlockCipher,
  Cipher,
  CipherDescription,
  CipherInfo,
  Direction,
  Disposes,
  FullCipher,
  KeyScheduleOptions,
  Spec,
} from './cipher.ts';
import type { Mac, MacScheme, MacSpec } from './mac.ts';
import type { Mode } from './mode.ts';
import type { Policy } from './policy.ts';
import type { Provider, Technique } from './provider.ts';

/** Settings as an application states them, where a provider may be given by name. */
export interface Config {
  /** In order of preference. Nothing outside the list is used. */
  readonly providers?: readonly (string | Provider)[];
  /** Cipher name to the provider that is tried first for it. */
  readonly prefer?: Readonly<Record<string, string>>;
  readonly policy?: Policy;
}

/** Where the order of providers would give a cipher to `insteadOf`, `provider` gets it if it can serve. */
export interface Crossover {
  readonly cipher: string;
  readonly provider: string;
  readonly insteadOf: string;
  /** Default: every mode. Bare blocks count as ECB. */
  readonly modes?: readonly string[];
  /** By mode, the message size in bytes from which `insteadOf` is faster and keeps the call. */
  readonly keptFrom?: Readonly<Record<string, number | { readonly encrypt?: number; readonly decrypt?: number }>>;
}

export interface RegistryOptions extends Config {
  readonly providers: readonly Provider[];
  readonly modes?: readonly Mode[];
  readonly macs?: readonly MacScheme[];
  /** Exceptions to the order of `providers`. A pinned provider and `prefer` overrule them. */
  readonly crossovers?: readonly Crossover[];
}

export interface ProviderChoice {
  /** Uses this provider or fails. */
  readonly provider?: string;
}

export interface CipherChoice extends ProviderChoice {
  /** States that the caller authenticates the ciphertext itself, so that the `strict` policy accepts a mode without a tag. */
  readonly externalMac?: boolean;
}

export interface ProviderVerdict {
  readonly provider: string;
  /** `native`: the provider has the whole cipher. `composed`: a mode runs over its blocks. `async`: asynchronous calls only. */
  readonly serves: 'native' | 'composed' | 'async' | false;
  /** Why it does not serve. */
  readonly reason?: string;
  /** Whether what serves uses secret-indexed tables. Absent where the provider does not say. */
  readonly technique?: Technique;
}

export interface Explanation {
  readonly description: CipherDescription;
  /** Who serves it, if anyone does. */
  readonly provider?: string;
  /** Every configured provider, best first. */
  readonly providers: readonly ProviderVerdict[];
  /** Why the policy refuses to encrypt with it, if it does. */
  readonly encryptRefusal?: string;
  /** Calls that go to another provider because it is faster for them. */
  readonly routes?: readonly { provider: string; direction: Direction; fromBytes: number }[];
}

export interface CipherListing extends CipherInfo {
  readonly providers: readonly string[];
  /** The modes that at least one provider serves it in. */
  readonly modes: readonly string[];
}

/** All that the `loom` option needs, and so all that a wrapper or a test double has to implement. */
export interface Registry {
  readonly policy: Policy;
  /** Names, in order of preference. */
  readonly providers: readonly string[];
  info(cipher: string): CipherInfo;
  /** Every cipher that a configured provider serves, by name. */
  list(): CipherListing[];
  /** The key, IV and tag sizes that a spec calls for. */
  describe(spec: Spec): CipherDescription;
  blockCipher(cipher: string, key: Uint8Array, options?: KeyScheduleOptions & ProviderChoice): BlockCipher;
  cipher(spec: Spec, key: Uint8Array, options?: CipherChoice): Cipher;
  /** The configured providers that can serve a spec, best first. */
  providersFor(spec: Spec): string[];
  explain(spec: Spec): Explanation;
}

/** What `createRegistry` returns: a `Registry` with MACs, whose ciphers can `seal` and work with `using`. */
export interface FullRegistry extends Registry {
  blockCipher(cipher: string, key: Uint8Array, options?: KeyScheduleOptions & ProviderChoice): BlockCipher & Disposes;
  cipher(spec: Spec, key: Uint8Array, options?: CipherChoice): FullCipher;
  /** A MAC by a name such as `aes-cmac` or `poly1305`, or by a spec object. */
  mac(spec: string | MacSpec, key: Uint8Array, options?: ProviderChoice): Mac & Disposes;
}
