/** What `createLoom` or `createRegistry` returns. */
interface Registry {
  readonly policy: string;
  cipher(...args: never[]): unknown;
  blockCipher(...args: never[]): unknown;
}

/** Ciphers created from now on use this registry's providers and policy. `undefined` restores the default. */
declare function setRegistry(registry: Registry | undefined): void;

export { setRegistry };
