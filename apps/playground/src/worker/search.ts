// The search for a recipe, under the secret as it was pasted and under its plain form.
import { CipherloomError, type Identification, identify } from 'cipherloom';
import { MAX_GUESSED_ITERATIONS } from '../open/bound.ts';
import { HIGH_CONFIDENCE } from '../open/confidence.ts';
import { type PlainSecret, plainSecret } from '../open/plain-secret.ts';
import { bytesOf, type Given } from './open.ts';

export interface Progress {
  readonly fraction: number;
}

export interface Findings {
  readonly found: Identification[];
  /** Set when the recipes are for this form of the secret, and not for the pasted one. */
  readonly plain?: PlainSecret;
}

const onProgress = ({ fraction }: Progress): void => postMessage({ fraction } satisfies Progress);

const confidenceOf = ({ found }: Findings): number => found[0]?.confidence ?? 0;

async function search(bytes: Uint8Array, options: Parameters<typeof identify>[1]): Promise<Identification[]> {
  try {
    return await identify(bytes, { ...options, maxIterations: MAX_GUESSED_ITERATIONS });
  } catch (error) {
    if (!(error instanceof CipherloomError) || error.code !== 'LIMIT') throw error;
    // A count that the user or the message states is no guess, so only the library's ceiling applies.
    return identify(bytes, options);
  }
}

/** The first findings of high confidence, or else the better ones once both searches have ended. */
async function better(first: Promise<Findings>, second: Promise<Findings>): Promise<Findings> {
  const sooner = await Promise.race([first, second]);
  if (confidenceOf(sooner) >= HIGH_CONFIDENCE) return sooner;
  const [a, b] = await Promise.all([first, second]);
  return confidenceOf(b) > confidenceOf(a) ? b : a;
}

export async function findRecipes({ ciphertext, ...known }: Given): Promise<Findings> {
  const bytes = await bytesOf(ciphertext);
  const stop = new AbortController();
  const options = { ...known, signal: stop.signal };
  const asPasted = search(bytes, { ...options, onProgress }).then((found) => ({ found }));
  const plain = plainSecret(known.password ?? '');
  if (!plain) return asPasted;

  // "0x…" may be a key or the very password. A failed search is slow, so neither reading waits for the other.
  const asPlain = search(bytes, { ...options, password: plain.password }).then((found) => ({ found, plain }));
  return better(asPasted, asPlain).finally(() => stop.abort());
}
