// Where programs get an IV that they do not store with the message.
import { equalBytes, toHex } from '@cipherloom/core/bytes';
import type { Settings } from '../../../contract/choices.ts';
import type { Clues } from '../../../contract/clues.ts';
import type { Keys } from '../../../contract/keys.ts';
import { latin1, utf8 } from '../../../encoding/text.ts';
import type { Costs } from '../../../schemes/habits.ts';
import { fitTo, hashAs } from '../../../schemes/secrets.ts';
import { HASHES, type Secret } from './keyings.ts';

/** What an IV may be made of. `derived` is what a key derivation gives after the key. */
export interface Sources {
  readonly key: Uint8Array;
  readonly password: Uint8Array;
  readonly derived?: Uint8Array;
}

export interface IvChoice {
  readonly cost: number;
  readonly settings: Settings;
  readonly from: Keys['ivFrom'];
  /** Whether it is made of the user's IV. */
  readonly isGiven?: boolean;
  readonly note?: string;
  make(sources: Sources): Uint8Array | undefined;
}

const counting = (from: number): string => latin1(Uint8Array.from({ length: 32 }, (_, at) => from + at));

/** The defaults of libraries and the IVs of much-copied snippets, each cut to the size needed. */
const WELL_KNOWN: Costs = {
  // What Ruby's OpenSSL::Cipher used when a program set none, until Ruby 2.3.
  'OpenSSL for Ruby rulez!': 4,
  ['0'.repeat(32)]: 4,
  '12345678901234567890123456789012': 4,
  '0123456789abcdef': 5,
  '0102030405060708': 5,
  [counting(0)]: 5,
  [counting(1)]: 6,
  '1234567812345678': 6,
  '1234567891011121': 6,
  '0123456789012345': 6,
  '0123456789ABCDEF': 7,
  '1234567890abcdef': 7,
  abcdefghijklmnop: 7,
  fedcba9876543210: 7,
  '@1B2c3D4e5F6g7H8': 7,
  encryptionIntVec: 7,
  RandomInitVector: 7,
  [' '.repeat(32)]: 7,
};

/** As a person would write it in a recipe. */
export function spell(bytes: Uint8Array): string {
  const text = latin1(bytes);
  return /^[ -~]+$/.test(text) ? `text:${text}` : toHex(bytes);
}

const constant = (iv: Uint8Array, cost: number): IvChoice => ({
  cost,
  settings: { iv: spell(iv) },
  from: 'recipe',
  make: () => iv,
});

/** The default of pyaes and of PyCrypto's `Counter`. */
export const counterFromOne = (size: number): IvChoice => constant(new Uint8Array(size).fill(1, -1), 2);

function fromGiven({ ivs }: Clues, secrets: readonly Secret[], size: number): IvChoice[] {
  const exact = ivs.filter(({ length }) => length === size);
  const otherCost = exact.length ? 3 : 0;
  const choices = ivs.flatMap((iv): IvChoice[] => {
    const hashed = Object.entries(HASHES).map(([name, cost]) => ({
      // The recipe gets the result, since what was hashed is often a second secret.
      ...constant(fitTo(hashAs(name, iv), size), otherCost + (name === 'sha256-hex' ? 1 : cost + 1)),
      note: `The IV is the ${name} hash of the one that you gave, cut to ${size} bytes.`,
    }));
    const fitted = fitTo(iv, size);
    const isFrom = (secret: Uint8Array) => equalBytes(fitTo(secret, size), fitted);
    const change = iv.length < size ? 'filled with zeros' : 'cut';
    // An IV that is the secret must stay out of the recipe.
    const plain: IvChoice = secrets.some(({ bytes }) => isFrom(bytes))
      ? {
          cost: -1,
          settings: { ivFrom: 'password' },
          from: 'recipe',
          make: ({ password }) => (isFrom(password) ? fitted : undefined),
        }
      : {
          ...constant(fitted, iv.length === size ? 0 : otherCost + 2),
          note: iv.length === size ? undefined : `The IV that you gave is ${change} to ${size} bytes.`,
        };
    return [plain, ...hashed];
  });
  return choices.map((choice) => ({ ...choice, isGiven: true }));
}

function fromSecret(size: number): IvChoice[] {
  const made = (ivFrom: 'key' | 'password', cost: number, ivHash?: string): IvChoice => ({
    cost,
    settings: { ivFrom, ...(ivHash && { ivHash }) },
    // A guess, which the first block has to bear out.
    from: 'recipe',
    make(sources) {
      const bytes = ivHash ? hashAs(ivHash, sources[ivFrom]) : sources[ivFrom];
      return ivHash && bytes.length < size ? undefined : fitTo(bytes, size);
    },
  });
  const common = Object.entries(HASHES).filter(([, cost]) => cost <= 4);
  return [
    made('key', 2),
    made('password', 4),
    ...common.map(([name, cost]) => made('password', 3 + cost, name)),
    ...['md5', 'sha256', 'sha256-hex'].map((name) => made('key', 7, name)),
    // The most copied mcrypt snippet has md5(md5($key)) as the IV of Rijndael-256.
    made('key', size === 32 ? 2 : 7, 'md5-hex'),
    { cost: 1, settings: { ivFrom: 'kdf' }, from: 'secret', make: ({ derived }) => derived?.subarray(0, size) },
  ];
}

/** Likeliest first. */
export function listIvs(clues: Clues, secrets: readonly Secret[], size: number): IvChoice[] {
  const zero: IvChoice = { ...constant(new Uint8Array(size), 1), settings: { ivFrom: 'zero' } };
  const wellKnown = Object.entries(WELL_KNOWN)
    .filter(([text]) => text.length >= size)
    .map(([text, cost]) => constant(utf8(text).subarray(0, size), cost));
  return [...fromGiven(clues, secrets, size), zero, ...fromSecret(size), ...wellKnown].sort((a, b) => a.cost - b.cost);
}
