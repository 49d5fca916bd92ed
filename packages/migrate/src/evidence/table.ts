// Whether a table's short values can be believed. A long value shows by itself that its secret is right. A short one
// leans on the others, and may do so only while nothing suggests that the table has a secret that we were not given.
import { toHex } from '@cipherloom/core/bytes';
import type { Safeguards } from '@cipherloom/formats/internal';
import { ColumnEvidence } from './column.ts';
import { CONVINCING } from './text.ts';
import { ownBits, type Weight } from './value.ts';

/** What short values must reach together, since long ones may be under another secret: one in 256. */
const PLAUSIBLE = 8;
/** The price of taking values as text of any kind, rather than as names and numbers. */
const ODD_SPELLING = 4;
/** Enough different short values to judge them by. */
const SHORT_SAMPLE = 100;
/** Of the values under an unknown secret, one is expected to pass by luck in fewer than one of 2^10 tables. */
const LUCK_MARGIN = 10;

export class TableEvidence {
  /** One for each old recipe and secret, each of which has safeguards of its own. */
  readonly #columns = new Map<Safeguards, { evidence: ColumnEvidence; weakest: number }>();
  readonly #short = new Map<string, Weight>();
  #passed = 0;
  #strongest = -Infinity;
  #unopened = 0;
  #isMixed = false;

  add(safeguards: Safeguards, plaintext: Uint8Array, weight: Weight): void {
    let column = this.#columns.get(safeguards);
    if (!column) {
      column = { evidence: new ColumnEvidence(safeguards), weakest: Infinity };
      this.#columns.set(safeguards, column);
    }
    column.evidence.add(plaintext, weight);
    const bits = ownBits(weight);
    column.weakest = Math.min(column.weakest, bits);
    this.#strongest = Math.max(this.#strongest, bits);
    this.#passed++;
    // An empty result is the same under any secret.
    if (bits < CONVINCING && plaintext.length > 0 && this.#short.size < SHORT_SAMPLE)
      this.#short.set(toHex(plaintext), weight);
  }

  /** A value that no secret opens. */
  addUnopened(): void {
    this.#unopened++;
  }

  /** Any other sign that the table is not all under the secrets given. */
  addSignOfMixture(): void {
    this.#isMixed = true;
  }

  /** The bits that each value must have of its own, if some that were added have fewer. Throws if all are short. */
  neededOfEach(): number | undefined {
    const needed = Math.max(CONVINCING, Math.log2(this.#unopened) + LUCK_MARGIN);
    const leaning = [...this.#columns.values()].filter(({ weakest }) => weakest < needed);
    if (leaning.length === 0) return undefined;
    if (this.#strongest < needed && this.#columns.size === 1) leaning[0].evidence.check(this.#passed, this.#unopened);
    if (this.#unopened > 0 || this.#isMixed || !this.#areShortOnesPlausible()) return needed;
    const isProven = (evidence: ColumnEvidence): boolean =>
      evidence.isConvincing(this.#passed, 0) ||
      (this.#columns.size === 1 && this.#strongest - Math.log2(this.#passed) >= CONVINCING);
    return leaning.every(({ evidence }) => isProven(evidence)) ? undefined : needed;
  }

  /** The more values passed without one failing, the less likely it is that any is under another secret. */
  #areShortOnesPlausible(): boolean {
    if (this.#short.size === 0) return true;
    const sum = (kind: keyof Weight): number => [...this.#short.values()].reduce((all, each) => all + each[kind], 0);
    return Math.max(sum('asSpelled'), sum('asText') - ODD_SPELLING) + Math.log2(this.#passed) >= PLAUSIBLE;
  }
}
