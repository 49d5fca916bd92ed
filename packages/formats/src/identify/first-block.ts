// In CBC, a wrong IV changes only the first block, by XOR with the right IV. Where both are text, that leaves text:
// "ttsrtiat" under sixteen "0" characters reads "DDCBDYQD88888888" under a zero IV. So a first block is weighed both as
// plaintext and as plaintext under each kind of IV that people write.
import type { IvOrigin } from './finding.ts';

/** The chance of each byte, times 256. */
type Odds = Float64Array;

const DIGITS = '0123456789';
const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const UPPER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

const range = (from: number, to: number): string =>
  String.fromCharCode(...Array.from({ length: to - from + 1 }, (_, at) => from + at));

function odds(...shares: (readonly [characters: string, share: number])[]): Odds {
  const table = new Float64Array(256);
  for (const [characters, share] of shares) {
    for (const character of characters) table[character.charCodeAt(0)] += (256 * share) / characters.length;
  }
  return table;
}

/** The odds of `a XOR b`. */
const mix = (a: Odds, b: Odds): Odds =>
  a.map((_, byte) => b.reduce((sum, chance, other) => (chance ? sum + chance * a[byte ^ other] : sum), 0) / 256);

function buildTables() {
  const printable = range(32, 126);
  const mostly = (characters: string) => odds([characters, 0.97], [printable, 0.03]);
  const prose = odds(
    ['etaoinsrh', 0.4],
    [LOWER, 0.25],
    [' ', 0.12],
    [UPPER, 0.05],
    [DIGITS, 0.08],
    ['.,:-_/@"=\n', 0.07],
    [printable, 0.02],
    [range(128, 255), 0.01],
  );
  const sets = [DIGITS, `${DIGITS}${DIGITS} -/.:`, LOWER, UPPER + DIGITS, `${DIGITS}abcdef`, DIGITS + LOWER + UPPER];
  const zero = odds(['\0', 1]);
  /** For even and odd positions. The last is UTF-16. */
  const plaintexts = [...[prose, ...sets.map(mostly)].map((table) => [table, table]), [prose, zero]];
  const ivs = [DIGITS, `${DIGITS}abcdef`, LOWER, DIGITS + LOWER + UPPER, printable, range(0, 16)].map((characters) => {
    const alphabet = odds([characters, 1]);
    const mixed = new Map([...new Set(plaintexts.flat())].map((table) => [table, mix(table, alphabet)]));
    return { alphabet, mixed: plaintexts.map((pair) => pair.map((table) => mixed.get(table) as Odds)) };
  });
  return { plaintexts, ivs };
}

let tables: ReturnType<typeof buildTables> | undefined;

/** The last `length` bytes of the block are `byte`. */
interface Ending {
  readonly length: number;
  readonly byte: number;
  readonly chance: number;
}

function endingsOf(blockSize: number, isLast: boolean): Ending[] {
  if (!isLast) return [{ length: 0, byte: 0, chance: 1 }];
  return Array.from({ length: blockSize }, (_, length) => [
    { length, byte: length, chance: (length ? 1 : 0.1) / blockSize },
    { length, byte: 0, chance: 0.2 / blockSize },
  ]).flat();
}

/** The odds of a block, over all kinds of plaintext and these endings. */
function sumOdds(
  blockSize: number,
  endings: readonly Ending[],
  ofPadding: (at: number, byte: number) => number,
  ofText: (at: number, kind: number) => number,
): number {
  const kinds = tables?.plaintexts.length ?? 0;
  let sum = 0;
  for (const { length, byte, chance } of endings) {
    let padded = chance / kinds;
    for (let at = blockSize - length; at < blockSize && padded; at++) padded *= ofPadding(at, byte);
    for (let kind = 0; kind < kinds && padded; kind++) {
      let product = padded;
      for (let at = 0; at < blockSize - length && product; at++) product *= ofText(at, kind);
      sum += product;
    }
  }
  return sum;
}

/** In bits: how likely it is that an IV of this origin is wrong, and that the right one is random or is text. */
const DOUBTS: Readonly<Record<IvOrigin, readonly [random: number, text: number]>> = {
  given: [-1, 1],
  guessed: [-3, 3],
  // ECB and CBC with a zero IV agree on one block.
  none: [0, 2],
  derived: [-3, -5],
  cut: [-6, -8],
  marked: [-10, -12],
  dictated: [-10, -12],
};

/** The share of its bytes that a wrong IV has in common with the right one, and the chance of that. */
const OVERLAPS = [
  [0, 1],
  [0.5, 1 / 16],
  [0.9, 1 / 256],
] as const;

export const randomIvBits = (origin: IvOrigin): number => DOUBTS[origin][0];

/** Evidence, in bits, that these bytes are text of one simple kind. */
export function plainBits(bytes: Uint8Array): number {
  tables ??= buildTables();
  const { plaintexts } = tables;
  const ofText = (at: number, kind: number) => plaintexts[kind][at & 1][bytes[at]];
  return Math.log2(sumOdds(bytes.length, endingsOf(bytes.length, false), () => 1, ofText));
}

export interface Garbling {
  readonly bits: number;
  /** The byte that the other IV repeats, where that explains the block best. */
  readonly suspect?: number;
}

/** Evidence that `block` came of decrypting with `iv` what was encrypted with another IV that is text. */
export function garbledBits(block: Uint8Array, iv: Uint8Array, origin: IvOrigin, isLast: boolean): Garbling {
  tables ??= buildTables();
  const { plaintexts, ivs } = tables;
  const bare = block.map((byte, at) => byte ^ iv[at]);
  const endings = endingsOf(block.length, isLast);
  let sum = 0;
  for (const { alphabet, mixed } of ivs) {
    for (const [same, chance] of OVERLAPS) {
      const ofPadding = (at: number, byte: number) =>
        (1 - same) * alphabet[bare[at] ^ byte] + (block[at] === byte ? 256 * same : 0);
      const ofText = (at: number, kind: number) =>
        (1 - same) * mixed[kind][at & 1][bare[at]] + same * plaintexts[kind][at & 1][block[at]];
      sum += (chance / (same ? ivs.length : 1)) * sumOdds(block.length, endings, ofPadding, ofText);
    }
  }
  // One character over and over.
  let suspect: number | undefined;
  for (let repeated = 0; repeated < 128; repeated++) {
    if (iv.every((byte) => byte === repeated)) continue;
    const ofPadding = (at: number, byte: number) => ((bare[at] ^ repeated) === byte ? 256 : 0);
    const ofText = (at: number, kind: number) => plaintexts[kind][at & 1][bare[at] ^ repeated];
    const chance = sumOdds(block.length, endings, ofPadding, ofText) / (repeated ? 512 : 16);
    if (chance > sum) suspect = repeated;
    sum += chance;
  }
  return { bits: Math.log2(sum) + DOUBTS[origin][1], suspect };
}
