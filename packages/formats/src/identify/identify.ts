// Finds the recipe of a message from the one password or key that its owner has.
import type { Registry } from '@cipherloom/core';
import type { Format } from '../contract/format.ts';
import { listCandidates } from './candidates.ts';
import { type Described, findDescribed, tryDescribed } from './described.ts';
import type { GivenValue } from './finding.ts';
import { type Input, openInput, readAllWays } from './input.ts';
import { refuseForeign } from './not-ours.ts';
import { type IdentifyOptions, type Known, parseOptions } from './options.ts';
import { checkSignal, unlessAborted } from './progress.ts';
import { type Answer, answer, rank } from './rank.ts';
import { remembering } from './remembering.ts';
import { search } from './search.ts';
import { describeShape } from './shape.ts';
import type { IdentifyInput } from './source.ts';

/** A message that describes itself holds its own IV, salt and count. */
function unusedBy({ ivs, salts, iterations }: Known): GivenValue[] {
  return [ivs.length > 0 && 'iv', salts.length > 0 && 'salt', iterations && 'iterations'].filter(
    Boolean,
  ) as GivenValue[];
}

async function searchInput(input: Input, known: Known, described?: Described): Promise<Answer[]> {
  const { readings, problem } = await readAllWays(input, known);
  const candidates = await listCandidates(readings, known, described);
  if (problem && candidates.length === 0 && !described) throw problem;
  return rank(await search(candidates, known));
}

async function identifyDescribed(input: Input, described: Described, known: Known): Promise<Answer[]> {
  const { format, reason } = described;
  const recipeWith = (settings = described.settings) => ({
    format: format.name,
    ...settings,
    ...(known.encoding && { encoding: known.encoding }),
  });
  if (!known.password && !known.key) return [answer(recipeWith(), 1, [reason])];
  const { settings, failure, misfit } = await unlessAborted(tryDescribed(input, described, known), known.signal);
  if (settings) return [answer(recipeWith(settings), 1, [reason, 'The authentication tag is valid.'], unusedBy(known))];
  // Programs give their own JSON the same names for its fields as some formats do.
  const mayBeOther = format.candidates || input.opening.startsWith('{') || !(failure || misfit);
  const answers = mayBeOther ? await searchInput(input, known, described) : [];
  if (answers.length === 0 && misfit) throw misfit;
  return answers.length ? answers : [answer(recipeWith(), 0, [reason, failure ?? 'The secret does not open it.'])];
}

export async function identifyWith(
  builtIn: readonly Format[],
  given: IdentifyInput,
  options: IdentifyOptions & { readonly loom: Registry },
): Promise<Answer[]> {
  const parsed = parseOptions(builtIn, options);
  const known = { ...parsed, loom: remembering(parsed.loom) };
  checkSignal(known.signal);
  const input = await openInput(given, known);
  const described = findDescribed(input, known);
  if (described) return identifyDescribed(input, described, known);
  refuseForeign(input);
  if (known.password || known.key) return searchInput(input, known);
  const { readings, problem } = await readAllWays(input, known);
  return describeShape(readings[0], known.formats, problem);
}
