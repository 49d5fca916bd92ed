// Runs through the candidates until the key is beyond doubt, and then through the others that have that key.
import { CipherloomError } from '@cipherloom/core';
import { yieldIfDue } from '@cipherloom/digest';
import type { KeyCache } from '../contract/keys.ts';
import { type Attempt, attempt, type FoundKey } from './attempt.ts';
import type { Candidate } from './candidates.ts';
import { type Derivation, Derivations } from './derivations.ts';
import { type Finding, hasDoubtfulEnd, strongest } from './finding.ts';
import type { Known } from './options.ts';
import { poolEvidence } from './pool.ts';
import { reportProgress, unlessAborted } from './progress.ts';
import { mayLackStart } from './reasons.ts';

export interface Search {
  readonly findings: Finding[];
  readonly tried: number;
}

/** Bits by which a key must beat its own unlikelihood. Noise does that less than once in a billion searches. */
const BEYOND_DOUBT = 30;
/** Less evidence than this could not earn a place among the results, unless other messages add to it. */
const NOTABLE = 8;
const NOTABLE_WITH_OTHERS = 1;

const provesKey = (finding: Finding): boolean => strongest(finding) - finding.cost > BEYOND_DOUBT;

/** Once a recipe is settled, those within this many bits of it are still tried, for rivals and for a better name. */
const RIVALS = 7;

/** Whether nothing is left in doubt that a less likely recipe could clear up. */
const isSettled = (finding: Finding): boolean =>
  provesKey(finding) &&
  finding.right > Math.max(finding.wrongIv, finding.wrongMode) + RIVALS &&
  finding.ignored.length === 0 &&
  !hasDoubtfulEnd(finding) &&
  !mayLackStart(finding);

/** What a tool calls the cipher, where its recipe has such a key. */
const cipherNameOf = ({ format, choice: { settings } }: Candidate): string | undefined =>
  typeof settings.cipher === 'string' ? `${format.name} ${settings.cipher}` : undefined;

export async function search(candidates: readonly Candidate[], known: Known): Promise<Search> {
  const derivations = new Derivations<Candidate>(candidates[0]?.place ?? 0, known.iterations !== undefined);
  const notable = known.others.length ? NOTABLE_WITH_OTHERS : NOTABLE;
  const report = reportProgress(known);
  const notYet = new CipherloomError('LIMIT', 'The key is not derived yet');
  /** What a tool's name for a cipher turned out to mean, or null if the registry lacks it. */
  const meanings = new Map<string | undefined, string | null>();
  let findings: Finding[] = [];
  let found: FoundKey | undefined;
  let certain = false;
  let costLimit = Number.POSITIVE_INFINITY;
  let refusal: CipherloomError | undefined;
  let tried = 0;

  function record(result: Attempt, used?: Derivation<Candidate>): void {
    const { cipher, key } = result;
    tried += Number(result.tried);
    certain = result.certain ?? false;
    if (certain) findings = [];
    findings.push(...result.findings);
    if (!cipher || !key || !result.findings.some(provesKey)) return;
    found = { cipher, key };
    for (const { cost } of result.findings.filter(isSettled)) costLimit = Math.min(costLimit, cost + RIVALS);
    derivations.close(used);
  }

  function isWorthTrying(candidate: Candidate): boolean {
    if (certain || !derivations.mayServe(candidate.iterations, candidate.cost) || candidate.cost > costLimit)
      return false;
    const meaning = meanings.get(cipherNameOf(candidate));
    return meaning === undefined || (meaning !== null && meaning === (found?.cipher ?? meaning));
  }

  async function tryCandidate(candidate: Candidate): Promise<void> {
    const name = cipherNameOf(candidate);
    let awaited: Derivation<Candidate> | undefined;
    let used: Derivation<Candidate> | undefined;
    const cache: KeyCache = (request, derive) => {
      const derivation = derivations.find(request, derive, candidate.cost);
      used ??= derivation;
      if (derivation.state === 'ready') return derivations.start(derivation);
      awaited ??= derivation;
      return Promise.reject(notYet);
    };
    try {
      const result = await attempt(candidate, { known, cache, notable, found });
      if (name && result.cipher) meanings.set(name, result.cipher);
      record(result, used);
    } catch (error) {
      // The recipe does not suit this input, key, IV, registry or ceiling.
      if (!(error instanceof CipherloomError)) throw error;
      if (name && error.code === 'UNKNOWN_ALGORITHM') meanings.set(name, null);
      if (error.code === 'POLICY') refusal ??= error;
      if (error.code === 'DECRYPTION_FAILED' && !awaited) tried++;
    }
    if (awaited?.state === 'waiting') awaited.waiters.push(candidate);
  }

  async function step(candidate: Candidate, position: number): Promise<void> {
    if (!isWorthTrying(candidate)) return;
    await yieldIfDue();
    report(tried, (position / candidates.length + derivations.fraction) / 2);
    await tryCandidate(candidate);
  }

  /** Takes the slow derivations whose turn comes before this cost, with the candidates that wait for each. */
  async function deriveUpTo(cost: number, position: number): Promise<void> {
    while (!certain) {
      const derivation = derivations.next(cost);
      if (!derivation) return;
      await unlessAborted(
        derivation.material?.catch(() => undefined),
        known.signal,
      );
      for (const waiter of derivation.waiters.splice(0)) await step(waiter, position);
    }
  }

  try {
    for (const [position, candidate] of candidates.entries()) {
      if (position % 1024 === 0) await yieldIfDue();
      if (!isWorthTrying(candidate)) continue;
      await deriveUpTo(candidate.place, position);
      await step(candidate, position);
    }
    await deriveUpTo(Number.POSITIVE_INFINITY, candidates.length);
  } finally {
    derivations.wipe();
  }
  if (tried === 0 && refusal) throw refusal;
  if (known.others.length && !certain) findings = await poolEvidence(findings, known);
  report(tried, 1);
  return { findings, tried };
}
