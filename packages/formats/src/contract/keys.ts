// How a format comes by its keys.
import type { Registry } from '@cipherloom/core';

export interface Keys {
  readonly key: Uint8Array;
  /** Absent where the mode takes none. */
  readonly iv?: Uint8Array;
  /**
   * `header`: the message marks it as the IV. `message`: it is in the message, but only the recipe says so.
   * `recipe`: it is fixed. `secret`: it is made from the password or the key.
   */
  readonly ivFrom?: 'header' | 'message' | 'recipe' | 'secret';
}

/** One run of a key derivation function. Equal requests give equal bytes: the key, then the IV. */
export interface KeyRequest {
  readonly kdf: string;
  readonly digest: string;
  /** For scrypt, N. */
  readonly iterations: number;
  /** Whatever else the function takes, as plain JSON. */
  readonly parameters?: Readonly<Record<string, number | string | undefined>>;
  readonly password: Uint8Array;
  readonly salt: Uint8Array;
  readonly keySize: number;
  readonly ivSize: number;
}

/** Calls `derive` unless it has the answer. The result is shared, so do not change it, and it may be longer than asked. */
export type KeyCache = <Request extends KeyRequest>(
  request: Request,
  derive: (request: Request) => Uint8Array | Promise<Uint8Array>,
) => Promise<Uint8Array>;

export interface Context {
  readonly loom: Registry;
  readonly maxIterations: number;
  /** Slow key derivation goes through here, so that rows share a key and `identify` can plan its work. */
  readonly cache: KeyCache;
}
