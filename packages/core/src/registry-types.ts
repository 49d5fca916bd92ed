import type { BlockCipher, Cipher, CipherDescription, CipherInfo, KeyScheduleOptions, Spec } from './cipher.ts';
import type { Mode } from './mode.ts';
import type { Policy } from './policy.ts';
import type { Provider } from './provider.ts';

/** Settings as an application states them, where a provider may be given by name. */
export interface Config {
  /** In order of preference. Nothing outside the list is used. */
  readonly providers?: readonly (string | Provider)[];
  /** Cipher name to the provider that is tried first for it. */
  readonly prefer?: Readonly<Record<string, string>>;
  readonly policy?: Policy;
}

export interface RegistryOptions extends Config {
  readonly providers: readonly Provider[];
  readonly modes?: readonly Mode[];
}

export interface ProviderChoice {
  /** Uses this provider or fails. */
  readonly provider?: string;
}

export interface ProviderVerdict {
  readonly provider: string;
  /** `native`: the provider has the whole cipher. `composed`: a mode runs over its blocks. `async`: asynchronous calls only. */
  readonly serves: 'native' | 'composed' | 'async' | false;
  /** Why it does not serve. */
  readonly reason?: string;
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
  readonly routes?: readonly { provider: string; direction: 'encrypt' | 'decrypt'; fromBytes: number }[];
}

export interface CipherListing extends CipherInfo {
  readonly providers: readonly string[];
  /** The modes that at least one provider serves it in. */
  readonly modes: readonly string[];
}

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
  cipher(spec: Spec, key: Uint8Array, options?: ProviderChoice): Cipher;
  /** The configured providers that can serve a spec, best first. */
  providersFor(spec: Spec): string[];
  explain(spec: Spec): Explanation;
}
