// What every format is read into and written from.

export interface RsaPublicParameters {
  readonly n: bigint;
  readonly e: bigint;
}

/** Named as in JWK: `dp` is d mod (p - 1), `dq` is d mod (q - 1), and `qi` is 1/q mod p. */
export interface RsaPrivateParameters extends RsaPublicParameters {
  readonly d: bigint;
  readonly p: bigint;
  readonly q: bigint;
  readonly dp: bigint;
  readonly dq: bigint;
  readonly qi: bigint;
}

/** A public key has only `n` and `e`. */
export type RsaParameters = RsaPublicParameters & Partial<RsaPrivateParameters>;

export interface DsaParameters {
  readonly p: bigint;
  readonly q: bigint;
  readonly g: bigint;
  readonly y: bigint;
  /** Only a private key has it. */
  readonly x?: bigint;
}

/** What a DNSKEY record holds beside the key. */
export interface DnskeyFields {
  /** The owner, such as `example.org.`. Without it, only the record's data is written. */
  readonly name?: string;
  /** 256 (default) for a zone-signing key, 257 for a key-signing key. */
  readonly flags?: number;
  /** A number or a name such as `RSASHA512`. Default: 8 (RSASHA256), or 3 for DSA. */
  readonly algorithm?: number | string;
}

/** Complete and consistent. */
export type KeyData = { type: 'rsa'; numbers: RsaParameters } | { type: 'dsa'; numbers: DsaParameters };

export type KeyType = KeyData['type'];

/** As a file gave it: possibly incomplete, and not yet checked. */
export interface ParsedKey {
  readonly type: KeyType;
  readonly numbers: Readonly<Record<string, bigint | undefined>>;
  readonly dnskey?: DnskeyFields;
}

/** In the order of PKCS#1. */
export const RSA_NUMBERS = ['n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'] as const;

/** In the order of OpenSSL's DSA private key. */
export const DSA_NUMBERS = ['p', 'q', 'g', 'y', 'x'] as const;

export const nameNumbers = (names: readonly string[], values: readonly (bigint | undefined)[]): ParsedKey['numbers'] =>
  Object.fromEntries(values.map((value, at) => [names[at], value]));
