// From evidence to confidence: each plaintext's share of all explanations, of which one is that none is right.
import type { Recipe } from '../formats/list.ts';
import { explain, mayLackStart, type Verdict } from './reasons.ts';
import type { Search } from './search.ts';
import type { Finding } from './trial.ts';

export interface Identification {
  /** Plain JSON for `decrypt`. It holds no secret. */
  readonly recipe: Recipe;
  /** From 0 to 1: how sure it is that the recipe gives this message's exact plaintext. 0.9 or more is high. */
  readonly confidence: number;
  /** Sentences for a person. They never quote the plaintext, and their wording may change. */
  readonly reasons: readonly string[];
}

/** The head start of "none is right". With it, noise reaches 0.9 in fewer than 1 of 10,000 searches. */
const SKEPTICISM = 12;
/** For the right key with a wrong IV or mode: a lead, but no answer. */
const PARTLY_RIGHT = 0.4;
/** The most for a first block that is taken as the IV, and could as well be text under an IV that we lack. */
const UNPROVEN_START = 0.75;
const LEAST_SHOWN = 0.01;
const MOST_RESULTS = 5;

export function rank({ findings, tried }: Search): Identification[] {
  const top = findings.reduce(
    (most, { right, wrongIv, wrongMode, cost }) => Math.max(most, Math.max(right, wrongIv, wrongMode) - cost),
    SKEPTICISM,
  );
  const weightOf = (group: readonly Finding[], story: Verdict): number =>
    group.reduce((sum, finding) => sum + 2 ** (finding[story] - finding.cost - top), 0);
  const allStories = (group: readonly Finding[]): number =>
    weightOf(group, 'right') + weightOf(group, 'wrongIv') + weightOf(group, 'wrongMode');
  const total = 2 ** (SKEPTICISM - top) + allStories(findings);

  const groups = new Map<string, Finding[]>();
  for (const finding of findings) groups.set(finding.outcome, [...(groups.get(finding.outcome) ?? []), finding]);

  return [...groups.values()]
    .map((group) => {
      group.sort((a, b) => allStories([b]) - allStories([a]));
      const [verdict] = (['right', 'wrongIv', 'wrongMode'] as const).toSorted(
        (a, b) => weightOf(group, b) - weightOf(group, a),
      );
      const share = Math.max(weightOf(group, 'right'), PARTLY_RIGHT * allStories(group)) / total;
      return { group, verdict, confidence: group.every(mayLackStart) ? Math.min(UNPROVEN_START, share) : share };
    })
    .filter(({ confidence }) => confidence >= LEAST_SHOWN)
    .sort((a, b) => b.confidence - a.confidence)
    .slice(0, MOST_RESULTS)
    .map(({ group, verdict, confidence }, _, all) => ({
      recipe: group[0].settings as unknown as Recipe,
      confidence: Math.floor(1000 * confidence) / 1000,
      reasons: explain(group, verdict, { tried, confidence, alone: all.length === 1 }),
    }));
}
