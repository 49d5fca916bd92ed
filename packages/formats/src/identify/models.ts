// Models of plaintext. Each gives every next byte a chance, and those chances add up to one at most, so random bytes
// beat a model by n bits less than once in 2^n tries. They learn as they read, which suits any language.

/** Returns the chance that it gave this byte, and moves on. */
type Predictor = (byte: number) => number;

export interface Model {
  /** Completes "The result looks like". */
  readonly name: string;
  /** In bits. The chances of all models, with that of random-looking data, add up to less than one. */
  readonly cost: number;
  /** Whether it reads each pair of bytes in reverse. */
  readonly swapped?: boolean;
  readonly binary?: boolean;
  start(): Predictor;
}

const KINDS = [/[a-z]/, /[A-Z]/, /\d/, / /, /[-.,:"'_/=]/, /[!-~]/, /[\t\n\r]/, /[^\x80-\xff]/];
/** The chances of the kinds above, then of each quarter of the bytes over 127. */
const IN_UTF8 = [0.44, 0.12, 0.14, 0.1, 0.08, 0.04, 0.025, 0.0005, 0.0001, 0.0001, 0.027, 0.027];
const IN_CODE_PAGE = [0.3, 0.06, 0.07, 0.09, 0.05, 0.02, 0.02, 0.0005, 0.05, 0.07, 0.11, 0.159];
const COMMON_LETTERS = 'etaoinsrlcd';

interface Alphabet {
  readonly kindOf: readonly number[];
  /** Of each byte within its kind. */
  readonly share: readonly number[];
}

function buildAlphabet(): Alphabet {
  const characters = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));
  const kindOf = characters.map((character, byte) =>
    byte > 127 ? KINDS.length + ((byte - 128) >> 5) : KINDS.findIndex((kind) => kind.test(character)),
  );
  const weights = characters.map((character) => (COMMON_LETTERS.includes(character) ? 3 : 1));
  const totals = IN_UTF8.map((_, kind) => weights.reduce((sum, w, byte) => sum + (kindOf[byte] === kind ? w : 0), 0));
  return { kindOf, share: weights.map((weight, byte) => weight / totals[kindOf[byte]]) };
}

let alphabet: Alphabet | undefined;

/** Counts symbols in contexts. `expected` is the chance before any were seen, and is worth `trust` sightings. */
class Tally {
  readonly #seen: number[] = [];
  readonly #totals: number[] = [];
  readonly #trust: number;

  constructor(symbols: number, contexts: number, trust: number) {
    this.#seen = new Array(symbols).fill(0);
    this.#totals = new Array(contexts).fill(0);
    this.#trust = trust;
  }

  next(symbol: number, context: number, expected: number): number {
    return (this.#seen[symbol]++ + this.#trust * expected) / (this.#totals[context]++ + this.#trust);
  }
}

/** Predicts the kind of a character from the one before, and then the character among its kind. */
function characters(usual: readonly number[]): Predictor {
  alphabet ??= buildAlphabet();
  const { kindOf, share } = alphabet;
  const count = usual.length;
  const kinds = new Tally(count, 1, 24);
  const pairs = new Tally(count * count, count, 12);
  const members = new Tally(256, count, 48);
  let previous = 0;
  return (byte) => {
    const kind = kindOf[byte];
    const alone = 0.75 * kinds.next(kind, 0, usual[kind]) + (kind === previous ? 0.25 : 0);
    const chance = pairs.next(previous * count + kind, previous, alone) * members.next(byte, kind, share[byte]);
    previous = kind;
    return chance;
  };
}

function utf8Text(): Predictor {
  const first = characters(IN_UTF8);
  const later = new Tally(256, 1, 64);
  let missing = 0;
  return (byte) => {
    if (missing === 0) {
      missing = byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : byte >= 0xc0 ? 1 : 0;
      return first(byte);
    }
    const continues = byte >> 6 === 2;
    missing = continues ? missing - 1 : 0;
    return continues ? 0.999 * later.next(byte, 0, 1 / 64) : 0.001 / 192;
  };
}

/** The chance of a code unit's high byte: Latin, other alphabets, common punctuation and kana, Han and Hangul. */
function pageChance(page: number): number {
  if (page === 0) return 0.6;
  if (page <= 0x0e) return 0.1 / 14;
  if (page === 0x20 || page === 0x30 || page === 0xff) return 0.05 / 3;
  return page >= 0x4e && page <= 0xd7 ? 0.24 / 138 : 0.01 / 100;
}

function utf16Text(): Predictor {
  const latin = characters(IN_UTF8);
  const pages = new Tally(256, 1, 12);
  const others = new Tally(256, 1, 128);
  let page: number | undefined;
  return (byte) => {
    if (page === undefined) {
      page = byte;
      return pages.next(byte, 0, pageChance(byte));
    }
    const chance = page === 0 ? latin(byte) : others.next(byte, 0, 1 / 256);
    page = undefined;
    return chance;
  };
}

function unevenBytes(): Predictor {
  const bytes = new Tally(256, 1, 48);
  return (byte) => bytes.next(byte, 0, byte === 0 ? 0.25 : byte < 16 ? 0.15 / 15 : 0.6 / 240);
}

export const MODELS: readonly Model[] = [
  { name: 'text', cost: 1, start: utf8Text },
  { name: 'text in a legacy code page', cost: 4, start: () => characters(IN_CODE_PAGE) },
  { name: 'UTF-16LE text', cost: 4, swapped: true, start: utf16Text },
  { name: 'UTF-16BE text', cost: 6, start: utf16Text },
  { name: 'structured binary data', cost: 4, binary: true, start: unevenBytes },
];

/** Compressed data, or a key. */
export const RANDOM_COST = 2;
