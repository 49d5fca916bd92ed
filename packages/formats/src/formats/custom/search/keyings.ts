// The ways in which programs make a key of their secret.
import type { Settings } from '../../../contract/choices.ts';
import type { Clues } from '../../../contract/clues.ts';
import { fromLiteral } from '../../../encoding/literal.ts';
import { fromBase64Text } from '../../../encoding/strict-base64.ts';
import { decodeUtf8, fromLatin1, utf16le } from '../../../encoding/text.ts';
import type { Derivation } from '../../../schemes/derive.ts';
import type { Costs } from '../../../schemes/habits.ts';
import { decodeSecret, fitTo, hashAs } from '../../../schemes/secrets.ts';
import { fillTo, type KeyFill } from '../fill.ts';

export interface Secret {
  readonly cost: number;
  readonly bytes: Uint8Array;
  readonly settings: Settings;
  /** Whether it is a key already, which programs seldom hash. */
  readonly isKey: boolean;
}

export interface Keying {
  readonly cost: number;
  readonly secret: Secret;
  readonly settings: Settings;
  /** Absent where it takes a salt, and `stretching` says how. */
  readonly key?: Uint8Array;
  /** Whether the key is the bytes of a hash. The recipe then says how many of them it takes. */
  readonly isDigest?: boolean;
  readonly stretching?: Derivation;
}

/** Named as in a recipe: a digest as its bytes, or as hex or base64 text. */
export const HASHES: Costs = {
  sha256: 1,
  'sha256-hex': 2,
  'md5-hex': 2,
  md5: 2,
  'sha256-base64': 3,
  'sha512-hex': 3,
  sha1: 4,
  'sha1-hex': 4,
  sha512: 4,
  'sha512-base64': 5,
  'md5-base64': 6,
  'sha1-base64': 6,
  'md5-hex-upper': 6,
  'sha256-hex-upper': 6,
  sha384: 7,
  'sha384-hex': 7,
  'sha1-hex-upper': 8,
  'sha512-hex-upper': 8,
};

/** Also as tools print it: after `0x`, or with a mark between the bytes. */
const HEX_KEY = /^(?:(?:0x)?[\da-f]+|(?:[\da-f]{2}[-: ])+[\da-f]{2})\s*$/i;

export function readSecret({ key, password = new Uint8Array(0) }: Clues): Secret[] {
  const given = { cost: 0, bytes: key ?? password, settings: {}, isKey: key !== undefined };
  const text = decodeUtf8(given.bytes);
  if (!text) return [given];
  const as = (passwordEncoding: string, cost: number, isKey: boolean, bytes?: Uint8Array): Secret[] =>
    bytes && (!isKey || bytes.length >= 8) ? [{ cost, bytes, settings: { passwordEncoding }, isKey }] : [];
  const hex = HEX_KEY.test(text) ? decodeSecret('hex', given.bytes) : undefined;
  return [
    given,
    ...as('hex', 0, true, hex),
    ...as('base64', hex ? 3 : 0, true, fromBase64Text(text)),
    ...as('literal', 0, true, fromLiteral(text)),
    ...as('utf-16le', 5, false, utf16le(text)),
    ...as('latin1', 3, false, /^[ -\xff]*[\x80-\xff][ -\xff]*$/.test(text) ? fromLatin1(text) : undefined),
  ];
}

const FILLS: Readonly<Record<KeyFill, number>> = { spaces: 6, 'digit-0': 6, repeat: 7, pkcs7: 7 };

/** The keys of this size that take no time to make. */
export function quickKeyings(secrets: readonly Secret[], size: number, isTripleDes: boolean): Keying[] {
  return secrets.flatMap((secret) => {
    const { bytes, isKey } = secret;
    const make = (cost: number, settings: Settings, key: Uint8Array): Keying => ({
      cost: secret.cost + cost,
      secret,
      settings: { ...secret.settings, ...settings },
      key: fitTo(key, size),
      isDigest: /^\w+$/.test(String(settings.kdf ?? '')),
    });
    const hashed = Object.entries(HASHES).map(([kdf, cost]) => {
      const digest = hashAs(kdf, bytes);
      const isShort = digest.length < size;
      return make(cost + (isKey ? 4 : 0) + (isShort ? 3 : 0), { kdf, ...(isShort && { fitKey: true }) }, digest);
    });
    const filled = (Object.entries(FILLS) as [KeyFill, number][])
      .filter(() => !isKey && bytes.length < size)
      .map(([fillKey, cost]) => make(cost, { fillKey }, fillTo(bytes, size, fillKey)));
    // Triple DES under 8 bytes and then zeros is single DES, and goes by that name.
    if (isTripleDes && bytes.length <= 8) return hashed;
    return [
      bytes.length === size ? make(0, {}, bytes) : make(isKey ? 3 : 2, { fitKey: true }, bytes),
      ...hashed,
      ...filled,
    ];
  });
}

/** 999 and 2,145 come of two much-copied snippets, and 1 was crypto-js's default. */
const COUNTS: Readonly<Record<number, number>> = {
  ...{ 1000: 1, 10000: 1, 65536: 1, 100000: 1, 1: 4, 100: 4, 1024: 4, 999: 5, 2145: 5, 2000: 5, 2048: 5, 4096: 5 },
  ...{ 5000: 5, 10: 6, 20000: 5, 50000: 5, 65535: 7, 120000: 7, 150000: 6, 200000: 6, 210000: 6, 250000: 5 },
  ...{ 310000: 6, 390000: 6, 480000: 6, 600000: 5, 1000000: 7 },
};

/** Ruby's `pkcs5_keyivgen`, whose salt is optional. */
export function rubyKeyings(secrets: readonly Secret[], { iterations = 2048, maxIterations }: Clues): Keying[] {
  const stretching = { kdf: 'evp', digest: 'md5', iterations } as const;
  const [secret] = secrets;
  return iterations <= maxIterations ? [{ cost: 5, secret, settings: stretching, stretching }] : [];
}

/** The keyings that take a salt. `stated` is a count that the message holds. */
export function saltedKeyings(secrets: readonly Secret[], clues: Clues, stated?: number): Keying[] {
  const known = clues.iterations ?? stated;
  const counts = Object.entries(known ? { [known]: 0 } : COUNTS).filter(
    ([count]) => Number(count) <= clues.maxIterations,
  );
  const pbkdf2 = Object.entries({ sha256: 1, sha1: 2, sha512: 3 }).flatMap(([digest, cost]) =>
    counts.map(([count, more]) => ({ cost: cost + more, kdf: 'pbkdf2', digest, iterations: Number(count) }) as const),
  );
  const scrypt = Object.entries({ 16384: 2, 32768: 6 })
    .filter(([count]) => Number(count) <= (clues.iterations ?? clues.maxIterations))
    .map(([count, cost]) => ({ cost, kdf: 'scrypt', digest: 'sha256', iterations: Number(count) }) as const);
  const evp = Object.entries({ md5: 4, sha256: 6 }).map(
    ([digest, cost]) => ({ cost, kdf: 'evp', digest, iterations: 1 }) as const,
  );
  const hkdf = { cost: 5, kdf: 'hkdf', digest: 'sha256', iterations: 1 } as const;
  return secrets.flatMap((secret) =>
    [...pbkdf2, ...scrypt, ...evp, hkdf].map(({ cost, ...stretching }) => {
      const { kdf, digest, iterations } = stretching;
      const settings = {
        pbkdf2: { digest, iterations },
        scrypt: { cost: iterations },
        evp: { digest },
        hkdf: { digest },
      }[kdf];
      const keyCost = secret.isKey && kdf !== 'hkdf' ? 5 : 0;
      return {
        cost: secret.cost + cost + keyCost,
        secret,
        settings: { ...secret.settings, kdf, ...settings },
        stretching,
      };
    }),
  );
}
