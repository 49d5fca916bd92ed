// Whether the values that one secret opened show, together, that it is right.
import { toHex } from '@cipherloom/core/bytes';
import type { Safeguards } from '@cipherloom/formats/internal';
import { badInput, ValueError } from '../errors.ts';
import { CONVINCING, TRUST_ADVICE } from './text.ts';
import { NOT_TEXT, type Weight, weigh } from './value.ts';

export class ColumnEvidence {
  readonly #safeguards: Safeguards;
  readonly #seen = new Set<string>();
  #best = 0;
  #sum = 0;

  constructor(safeguards: Safeguards) {
    this.#safeguards = safeguards;
  }

  add(plaintext: Uint8Array, weight: Weight | undefined = weigh(this.#safeguards, plaintext)): void {
    if (!weight) throw new ValueError(NOT_TEXT);
    const bits = weight.asText;
    this.#best = Math.max(this.#best, bits);
    if (this.#sum >= CONVINCING) return;
    // Equal values prove nothing new, and values under one keystream look right or wrong together.
    const { salted, padding } = this.#safeguards;
    if (bits <= 0 || (!salted && padding === 'none')) return;
    const content = toHex(plaintext);
    if (this.#seen.has(content)) return;
    this.#seen.add(content);
    this.#sum += bits;
  }

  /** Where some values failed, those that passed may be the lucky ones among many tries. */
  isConvincing(passed: number, failed: number): boolean {
    return (failed > 0 ? this.#best - Math.log2(passed + failed) : Math.max(this.#best, this.#sum)) >= CONVINCING;
  }

  check(passed: number, failed: number): void {
    if (passed === 0 || this.isConvincing(passed, failed)) return;
    throw badInput('The values are too short to show that the password is right', TRUST_ADVICE);
  }
}
