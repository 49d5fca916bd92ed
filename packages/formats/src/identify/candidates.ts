// Asks every format what is worth trying, and puts the answers in order.
import { toHex } from '@cipherloom/core/bytes';
import { yieldIfDue } from '@cipherloom/digest';
import { type Choice, fixed } from '../contract/choices.ts';
import type { Format } from '../contract/format.ts';
import { delayFor } from './derivations.ts';
import type { Described } from './described.ts';
import type { Reading } from './input.ts';
import type { Known } from './options.ts';

export interface Candidate {
  readonly format: Format;
  readonly reading: Reading;
  readonly choice: Choice;
  /** In bits. The chances of all candidates add up to one. */
  cost: number;
  /** Its cost, and more if its key takes long to derive. */
  place: number;
  /** Of its key derivation, if it says. */
  readonly iterations?: number;
  /** Whether the recipe holds the user's IV, and the user's salt. */
  readonly hasIv: boolean;
  readonly hasSalt: boolean;
}

/** Of a recipe that has no use for an IV or salt that the user gave. */
const IGNORING_COST = 4;
/** Of the other formats, where one has recognized the message. */
const UNRECOGNIZED_COST = 6;

const MOST_COUNTED = 18_000;
const LOWEST_PLACE = -8;

function choicesOf(format: Format, { clues }: Reading, described?: Described): Iterable<Choice> {
  if (format.candidates) return format.candidates(clues);
  return format === described?.format ? fixed(described.settings ?? {}) : [];
}

/**
 * Each count multiplies the other settings, and the unlikeliest of those would take most of a failed search. Only the
 * formats with very many candidates, which have `unlock`, are held to this limit: a tool's own list is tried in full.
 */
function costLimitOf(countedByCost: readonly number[]): number {
  let kept = 0;
  const limit = countedByCost.findIndex((count = 0) => {
    kept += count;
    return kept > MOST_COUNTED;
  });
  return limit < 0 ? Number.POSITIVE_INFINITY : limit;
}

const isCounted = (iterations = 1): boolean => iterations > 1;

/** In the order to try them. */
export async function listCandidates(
  readings: readonly Reading[],
  known: Known,
  described?: Described,
): Promise<Candidate[]> {
  const [ivs, salts] = [known.ivs, known.salts].map((values): unknown[] => values.map((bytes) => toHex(bytes)));
  // Sorting so many in one call would hold up the event loop.
  const byPlace: Candidate[][] = [];
  const countedByCost: number[] = [];
  let chances = 0;
  let count = 0;
  for (const reading of readings) {
    for (const format of known.formats) {
      const formatCost = described && described.format !== format ? UNRECOGNIZED_COST : 0;
      for (const choice of choicesOf(format, reading, described)) {
        const { settings, uses = [] } = choice;
        const hasIv = uses.includes('iv') || ivs.includes(settings.iv);
        const hasSalt = uses.includes('salt') || salts.includes(settings.salt);
        const ignored = Number(ivs.length > 0 && !hasIv) + Number(salts.length > 0 && !hasSalt);
        const cost = choice.cost + formatCost + IGNORING_COST * ignored;
        const iterations = choice.iterations ?? (settings.iterations as number | undefined);
        const place = cost + delayFor(iterations);
        const rung = Math.max(0, Math.round(2 * (place - LOWEST_PLACE)));
        byPlace[rung] ??= [];
        byPlace[rung].push({ format, reading, choice, cost, place, iterations, hasIv, hasSalt });
        const bits = Math.max(0, Math.floor(cost));
        if (isCounted(iterations)) countedByCost[bits] = (countedByCost[bits] ?? 0) + 1;
        chances += 2 ** -cost;
        if (++count % 64 === 0) await yieldIfDue();
      }
      await yieldIfDue();
    }
  }
  const [limit, scale] = [costLimitOf(countedByCost), Math.log2(chances)];
  const candidates: Candidate[] = [];
  for (const rung of byPlace.filter(Boolean)) {
    for (const candidate of rung) {
      if (candidate.choice.unlock && isCounted(candidate.iterations) && candidate.cost >= limit) continue;
      candidate.cost += scale;
      candidate.place += scale;
      candidates.push(candidate);
    }
    await yieldIfDue();
  }
  return candidates;
}
