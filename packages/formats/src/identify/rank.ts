// From evidence to confidence: each plaintext's share of all explanations, of which one is that none is right.
import type { Settings } from '../contract/choices.ts';
import { type Finding, type GivenValue, hasDoubtfulEnd, type Stories, strongest } from './finding.ts';
import { aboutIgnored, explain, mayLackStart } from './reasons.ts';
import type { Search } from './search.ts';

export interface Answer {
  readonly recipe: object;
  /** From 0 to 1: how sure it is that the recipe gives this message's exact plaintext. 0.9 or more is high. */
  readonly confidence: number;
  /** Sentences for a person. They never quote the plaintext, and their wording may change. */
  readonly reasons: readonly string[];
  /** The options that you gave and this recipe does not use. With any, the confidence is not high. */
  readonly ignored?: readonly GivenValue[];
}

/** The head start of "none is right". With it, noise reaches 0.9 in fewer than 1 of 10,000 searches. */
const SKEPTICISM = 12;
/** For the right key with a wrong IV or mode: a lead, but no answer. */
const PARTLY_RIGHT = 0.4;
/** The most for a first block that is taken as the IV, and could as well be text under an IV that we lack. */
const UNPROVEN_START = 0.75;
/** The most for a result that seems to have padding, noise or a wrapper at either end, or may lack its end. */
const DOUBTFUL_END = 0.75;
/** The most for a recipe that has no use for something that the user gave. */
const IGNORING = 0.85;
/** A lead that says to give the IV should be a recipe that takes one. */
const NO_IV_COST = 8;
const LEAST_SHOWN = 0.01;
const MOST_RESULTS = 5;

export function answer(
  recipe: Settings,
  confidence: number,
  reasons: readonly string[],
  ignored: readonly GivenValue[] = [],
): Answer {
  if (ignored.length === 0) return { recipe, confidence, reasons };
  return { recipe, confidence: Math.min(IGNORING, confidence), reasons: [...reasons, aboutIgnored(ignored)], ignored };
}

export function rank({ findings, tried }: Search): Answer[] {
  const top = findings.reduce((most, finding) => Math.max(most, strongest(finding) - finding.cost), SKEPTICISM);
  const weightOf = (group: readonly Finding[], story: keyof Stories): number =>
    group.reduce((sum, finding) => sum + 2 ** (finding[story] - finding.cost - top), 0);
  const allStories = (group: readonly Finding[]): number =>
    weightOf(group, 'right') + weightOf(group, 'wrongIv') + weightOf(group, 'wrongMode');
  const unexplained = 2 ** (SKEPTICISM - top);
  const total = unexplained + allStories(findings);

  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const group = groups.get(finding.outcome) ?? [];
    groups.set(finding.outcome, group);
    group.push(finding);
  }

  return [...groups.values()]
    .map((group) => {
      const [verdict] = (['right', 'wrongIv', 'wrongMode'] as const).toSorted(
        (a, b) => weightOf(group, b) - weightOf(group, a),
      );
      // Where the result is partly garbled, its padding says little about the tool.
      const costOf = ({ cost, paddingCost, ivOrigin }: Finding) =>
        verdict === 'right'
          ? cost
          : cost - 0.9 * paddingCost + (verdict === 'wrongIv' && ivOrigin === 'none' ? NO_IV_COST : 0);
      group.sort((a, b) => a.ignored.length - b.ignored.length || costOf(a) - costOf(b));
      // Where another recipe blames its IV and suspects this one's, that is no doubt about this one.
      const { repeated } = group[0];
      const pointingHere = repeated === undefined ? [] : findings.filter(({ suspect }) => suspect === repeated);
      const rivals = Math.max(total - weightOf(pointingHere, 'wrongIv'), allStories(group) + unexplained);
      const share = Math.max(weightOf(group, 'right') / rivals, (PARTLY_RIGHT * allStories(group)) / total);
      const most = Math.min(
        group.every(mayLackStart) ? UNPROVEN_START : 1,
        group.some(hasDoubtfulEnd) || group[0].recipeDoubt ? DOUBTFUL_END : 1,
        group[0].ignored.length ? IGNORING : 1,
      );
      return { group, verdict, confidence: Math.min(most, share) };
    })
    .filter(({ confidence }) => confidence >= LEAST_SHOWN)
    .sort((a, b) => b.confidence - a.confidence)
    .slice(0, MOST_RESULTS)
    .map(({ group, verdict, confidence }, _, all) => {
      const reasons = explain(group, verdict, { tried, confidence, alone: all.length === 1 });
      return answer(group[0].settings, Math.floor(1000 * confidence) / 1000, reasons, group[0].ignored);
    });
}
