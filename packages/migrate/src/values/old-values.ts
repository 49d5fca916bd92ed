// Gives an old value to the one recipe and secret that clearly opens it.
import { CipherloomError } from '@cipherloom/core';
import { equalBytes } from '@cipherloom/core/bytes';
import { concernsOneValue, UncertainValue, ValueError } from '../errors.ts';
import { endsInMarker, isAboutKeptPadding, keptPaddingMessage } from '../evidence/padding.ts';
import { CONVINCING } from '../evidence/text.ts';
import { NOT_TEXT, ownBits, type Weight, weigh } from '../evidence/value.ts';
import type { RowBytes, RowPart, Source } from './source.ts';
import { meansNothing, readingsOf } from './spellings.ts';

/** What a row keeps beside its value: bytes, or text that is hex, base64 or the characters themselves. */
export type Row = { readonly [Part in RowPart]?: string | Uint8Array | null };

export interface OldValue {
  readonly plaintext: Uint8Array;
  readonly source: Source;
  /** Absent where a tag has shown the result to be right, or where it is binary and taken on trust. */
  readonly weight?: Weight;
}

/** One way to read a row's IV and salt. */
interface Spelling {
  readonly name: string;
  readonly row: RowBytes;
}

const bitsOf = ({ source, weight }: OldValue): number => {
  if (source.safeguards.authenticated) return Infinity;
  return weight ? ownBits(weight) : -Infinity;
};

function judge(source: Source, plaintext: Uint8Array): OldValue {
  const kept = source.paddingKeptIn(plaintext, plaintext.length);
  if (kept) throw new ValueError(keptPaddingMessage(kept));
  if (source.safeguards.authenticated) return { plaintext, source };
  const weight = weigh(source.safeguards, plaintext);
  if (!weight && !source.trusted) throw new ValueError(NOT_TEXT);
  return { plaintext, source, weight };
}

function spellingsOf({ perRow, safeguards }: Source, row: Row): Spelling[] {
  let spellings: Spelling[] = [{ name: '', row: {} }];
  for (const part of perRow) {
    const value = row[part] ?? '';
    if (typeof value === 'string' ? meansNothing(value) : value.length === 0) {
      throw new ValueError(`The row has no ${part === 'iv' ? 'IV' : part}`);
    }
    const readings = readingsOf(value, part === 'iv' && !safeguards.authenticated ? safeguards.ivSize : undefined);
    spellings = spellings.flatMap((earlier) =>
      readings.map(({ name, bytes }) => ({ name: `${earlier.name} ${name}`, row: { ...earlier.row, [part]: bytes } })),
    );
  }
  return spellings;
}

/** Whether one result is the other, with the marker of ISO 7816 padding left on. */
const isStillPadded = ({ source, plaintext }: OldValue, other: OldValue): boolean =>
  endsInMarker(source.safeguards, plaintext, plaintext.length) &&
  equalBytes(plaintext.subarray(0, -1), other.plaintext);

/** Results that are text beat those that are not, and one that is convincing beats those that are not. */
function clearest(results: readonly OldValue[]): OldValue {
  const [best, ...others] = results.toSorted((a, b) => bitsOf(b) - bitsOf(a) || 0);
  const rival = others.find(({ plaintext }) => !equalBytes(plaintext, best.plaintext));
  if (!rival) return best;
  const [ahead, behind] = [bitsOf(best), bitsOf(rival)];
  if (ahead > behind && (behind === -Infinity || (ahead >= CONVINCING && behind < CONVINCING))) return best;
  throw new UncertainValue('The value opens in more than one way, and too little shows which is right');
}

export class OldValues {
  readonly #sources: readonly Source[];
  /** How each source's rows spell their IV and salt, once the results have shown it. */
  readonly #knownSpelling = new Map<Source, string>();
  readonly #bitsOfSpellings = new Map<Source, Map<string, number>>();

  constructor(sources: readonly Source[]) {
    this.#sources = sources;
  }

  get knowsSpellings(): boolean {
    return this.#sources.every((source) => source.perRow.length === 0 || this.#knownSpelling.has(source));
  }

  open(value: string | Uint8Array, row: Row = {}): Promise<OldValue> {
    return this.#sources.length === 1 ? this.#openWith(this.#sources[0], value, row) : this.#openWithAny(value, row);
  }

  #openWith(source: Source, value: string | Uint8Array, row: Row): Promise<OldValue> {
    if (source.perRow.length > 0) return this.#openInAnySpelling(source, value, row);
    return source.prepared.decrypt(value).then((plaintext) => judge(source, plaintext));
  }

  async #openWithAny(value: string | Uint8Array, row: Row): Promise<OldValue> {
    const results: OldValue[] = [];
    let cause = 'None of the recipes and secrets opens the value';
    for (const source of this.#sources) {
      try {
        const result = await this.#openWith(source, value, row);
        if (source.safeguards.authenticated) return result;
        results.push(result);
      } catch (error) {
        // A message that describes itself can ask for another kind of secret than this one.
        const isOtherKind = !source.options.format && error instanceof CipherloomError && error.code !== 'POLICY';
        if (error instanceof UncertainValue || !(concernsOneValue(error) || isOtherKind)) throw error;
        if (isAboutKeptPadding(error)) cause = error.message;
      }
    }
    if (results.length === 0) throw new ValueError(cause);
    return clearest(results.filter((each) => !results.some((other) => isStillPadded(each, other))));
  }

  async #openInAnySpelling(source: Source, value: string | Uint8Array, row: Row): Promise<OldValue> {
    const all = spellingsOf(source, row);
    const known = all.filter(({ name }) => name === this.#knownSpelling.get(source));
    const results = new Map<OldValue, string>();
    const errors: Error[] = [];
    for (const spelling of new Set([...known, ...all])) {
      try {
        const result = judge(source, await source.decryptRow(value, spelling.row));
        if (spelling === known[0]) return result;
        results.set(result, spelling.name);
      } catch (error) {
        if (concernsOneValue(error)) errors.push(error);
        // The recipe itself was checked at the start, so it is this IV or salt that does not fit.
        else if (error instanceof CipherloomError && error.code === 'INVALID_CONFIG') errors.push(error);
        else throw error;
      }
    }
    if (results.size === 0) {
      const isMisfit = (error: Error) => error instanceof CipherloomError && /^INVALID_(IV|CONFIG)$/.test(error.code);
      throw new ValueError((errors.find((error) => !isMisfit(error)) ?? errors[0]).message);
    }
    const best = clearest([...results.keys()]);
    this.#credit(source, results.get(best) as string, bitsOf(best));
    return best;
  }

  /** A spelling is known when the values that it opened put it convincingly ahead of all others. */
  #credit(source: Source, spelling: string, bits: number): void {
    const scores = this.#bitsOfSpellings.get(source) ?? new Map<string, number>();
    const score = (scores.get(spelling) ?? 0) + Math.min(CONVINCING, Math.max(1, bits));
    const runnerUp = Math.max(0, ...[...scores].filter(([name]) => name !== spelling).map(([, each]) => each));
    this.#bitsOfSpellings.set(source, scores.set(spelling, score));
    if (score - runnerUp >= CONVINCING) this.#knownSpelling.set(source, spelling);
  }
}
