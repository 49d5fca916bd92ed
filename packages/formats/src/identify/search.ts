// Runs through the candidates until the key is beyond doubt, and then through the others that have that key.
import { CipherloomError } from '@cipherloom/core';
import { equalBytes, toHex } from '@cipherloom/core/bytes';
import { createCodec, type FormatOptions } from '../calls/options.ts';
import { type Known, listCandidates } from './candidates.ts';
import { excerptsOf } from './excerpt.ts';
import { createKeyCache, type KeyCache } from './key-cache.ts';
import { remembering } from './remembering.ts';
import type { Sample } from './sample.ts';
import { type Finding, runTrial } from './trial.ts';

export interface Search {
  readonly findings: Finding[];
  readonly tried: number;
}

/** Bits by which a key must beat its own unlikelihood. Noise does that less than once in a billion searches. */
const BEYOND_DOUBT = 30;

const provesKey = ({ right, wrongIv, wrongMode, cost }: Finding): boolean =>
  Math.max(right, wrongIv, wrongMode) - cost > BEYOND_DOUBT;

function searchSample(sample: Sample, known: Known, cache: KeyCache): Search {
  const { loom, password, key, maxIterations } = known;
  const ownIv = known.iv && toHex(known.iv);
  const excerpts = excerptsOf(sample);
  const findings: Finding[] = [];
  /** What a tool's name for a cipher turned out to mean. */
  const meanings = new Map<string, string>();
  const unserved = new Set<string>();
  let found: { cipher: string; key: Uint8Array } | undefined;
  let refusal: CipherloomError | undefined;
  let tried = 0;

  for (const candidate of listCandidates(sample.head, known)) {
    const { settings } = candidate;
    const name = String(settings.cipher ?? settings.algorithm);
    if (unserved.has(name) || (found && (meanings.get(name) ?? found.cipher) !== found.cipher)) continue;
    try {
      const options = { ...settings, loom, password, key, maxIterations } as FormatOptions;
      const { scheme } = createCodec(String(settings.format), options, cache.derive);
      if (!scheme) continue;
      const { cipher } = scheme.description;
      meanings.set(name, cipher);
      if (!scheme.fits(sample.length) || sample.length === scheme.headerLength) continue;
      const keys = scheme.keysFor(sample.head);
      if (found && (cipher !== found.cipher || !equalBytes(keys.key, found.key))) continue;
      const guessedIv = settings.iv !== undefined && settings.iv !== ownIv;
      const results = runTrial({ candidate, scheme, keys, sample, excerpts, loom, guessedIv });
      tried++;
      findings.push(...results);
      if (results.some(provesKey)) {
        found = { cipher, key: keys.key };
        cache.close();
      }
    } catch (error) {
      // The recipe does not suit this key, IV, registry or ceiling.
      if (!(error instanceof CipherloomError)) throw error;
      if (error.code === 'UNKNOWN_ALGORITHM') unserved.add(name);
      if (error.code === 'POLICY') refusal ??= error;
    }
  }
  if (tried === 0 && refusal) throw refusal;
  return { findings, tried };
}

export function search(samples: readonly Sample[], known: Known): Search {
  const cache = createKeyCache();
  const loom = remembering(known.loom);
  try {
    const searches = samples.map((sample) => searchSample(sample, { ...known, loom }, cache));
    const readingCost = Math.log2(samples.length);
    return {
      findings: searches.flatMap(({ findings }) => findings.map((one) => ({ ...one, cost: one.cost + readingCost }))),
      tried: searches.reduce((sum, { tried }) => sum + tried, 0),
    };
  } finally {
    cache.wipe();
  }
}
