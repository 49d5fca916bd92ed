// Identifies one share of the calibration messages, and counts the outcomes.
import { decrypt, identify } from 'cipherloom';
import { calibrationCase } from '../../packages/formats/test/calibration.ts';
import { workerInput } from './worker.ts';

/** The seeds `first`, `first + step` and so on. */
export interface Share {
  readonly first: number;
  readonly step: number;
  readonly messages: number;
  readonly wrongPasswords: number;
  readonly high: number;
}

export type Counts = typeof counts;

const { first, step, messages, wrongPasswords, high } = workerInput<Share>();
const counts = { confident: 0, exact: 0, withIv: 0, opened: 0, doubtful: 0 };

for (let seed = first; seed < messages; seed += step) {
  const { message, plaintext, password, iv, knows, how } = calibrationCase(seed);
  const [best] = await identify(message, { password, iv, maxIterations: 1 });
  const result = best && (await decrypt(message, { ...best.recipe, password }).catch(() => undefined));
  const isExact = result !== undefined && plaintext.equals(result);
  if (best?.confidence >= high) {
    counts.confident++;
    if (isExact) counts.exact++;
    else console.error(`Wrong at ${best.confidence}: seed ${seed}, ${how}`);
  }
  if (knows === 'right') {
    counts.withIv++;
    if (isExact) counts.opened++;
  }
}

for (let seed = first; seed < wrongPasswords; seed += step) {
  const { message, password, iv } = calibrationCase(seed);
  const [best] = await identify(message, { password: `x${password}`, iv, maxIterations: 1 });
  if (!best || best.confidence < high) counts.doubtful++;
}

console.log(JSON.stringify(counts));
